/* Matrix to quaternion by the largest of four branches. BROKEN flips a sign in one of them. */
#include <math.h>
#include <stdio.h>

#include "vectors.h"

static void to_quaternion(const golden_real *m, golden_real *q) {
    golden_real trace = m[0] + m[4] + m[8];
    int i = m[0] >= m[4] && m[0] >= m[8] ? 0 : m[4] >= m[8] ? 1 : 2;
    int j = (i + 1) % 3, k = (i + 2) % 3;
    if (trace > m[4 * i]) {
        golden_real s = 2 * sqrt(1 + trace);
        q[0] = s / 4;
        q[1] = (m[7] - m[5]) / s;
        q[2] = (m[2] - m[6]) / s;
        q[3] = (m[3] - m[1]) / s;
    } else {
        golden_real s = 2 * sqrt(1 + m[4 * i] - m[4 * j] - m[4 * k]);
        q[0] = (m[3 * k + j] - m[3 * j + k]) / s;
        q[1 + i] = s / 4;
        q[1 + j] = (m[3 * j + i] + m[3 * i + j]) / s;
        q[1 + k] = (m[3 * k + i] + m[3 * i + k]) / s;
#ifdef BROKEN
        if (i == 1) q[0] = -q[0];
#endif
    }
}

/* Prints the results; the exit code says whether they were all within the header's tolerances. */
int main(void) {
    int failed = 0;
    for (int n = 0; n < GOLDEN_COUNT; n++) {
        const golden_vector *v = &golden_vectors[n];
        golden_real q[GOLDEN_OUTPUT_SIZE];
        double same = 0, negated = 0;
        to_quaternion(v->input, q);
        printf("%s", v->id);
        for (int c = 0; c < GOLDEN_OUTPUT_SIZE; c++) {
            printf(FORMAT, q[c]);
            same = fmax(same, fabs(q[c] - v->expected[c]));
            negated = fmax(negated, fabs(q[c] + v->expected[c]));
        }
        printf("\n");
        failed |= v->compare != GOLDEN_UP_TO_SIGN || fmin(same, negated) > v->tolerance;
    }
    return failed;
}
