/* Sound functions, in the many ways that C code takes and gives its numbers. */
#include <assert.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "kernel.h"

#define SIDE (1 + 2)
#define EACH(i, n) for (int i = 0; i < (n); i++)
#define GET(q) ((K4){(q)[0], (q)[1], (q)[2], (q)[3]})
#define PUT(q, k) do { const K4 p_ = (k); (q)[0] = p_.w, (q)[1] = p_.x, (q)[2] = p_.y, (q)[3] = p_.z; } while (0)
#define QUAT_CONJUGATE(q) ((q)[1] *= -1, (q)[2] *= -1, (q)[3] *= -1)

typedef double real;
typedef __attribute__((aligned(16))) real versor[4];
typedef real vec4[4];
typedef vec4 mat4x4[4];
typedef struct Quaternion { real x, y, z, w; } Quaternion;
struct prefixed { real qw, qx, qy, qz; };
typedef union { struct { float x, y, z; }; float v[3]; } Vector;
typedef struct { Vector axis; float angle; } AxisAngle;
typedef struct { float m0, m3, m6, m1, m4, m7, m2, m5, m8; } Matrix;
typedef enum { ORDER_XYZ = 4, ORDER_ZYX = 1 << 3, ORDER_ZXZ } Order;
typedef struct Filter {
  real gain, q0, q1, q2, q3, bias[3], roll, pitch, yaw;
  uint32_t ticks;
  struct Filter *next;
} Filter;

Quaternion QuaternionMultiply(Quaternion a, Quaternion b) {
  const K4 k = k_times((K4){a.w, a.x, a.y, a.z}, (K4){b.w, b.x, b.y, b.z});
  return (Quaternion){k.x, k.y, k.z, k.w};
}

inline Quaternion QuaternionInvert(Quaternion q) { return (Quaternion){-q.x, -q.y, -q.z, q.w}; }

static void conjugate(Quaternion *q) { *q = QuaternionInvert(*q); }

void quat_mul(real *r, real *a, real *b) { PUT(r, k_times(GET(a), GET(b))); }

void qmul(versor a, const versor b) { PUT(a, k_times(GET(a), GET(b))); }

void mat4x4_from_quat(mat4x4 m, const versor q) {
  EACH(i, 4) EACH(j, 4) m[i][j] = i < 3 && j < 3 ? k_grid(GET(q)).e[i][j] : i == j;
}

int quat2dcm(const real q[static 4], real (*dcm)[SIDE]) {
  memcpy(dcm, k_grid(GET(q)).e, sizeof(K9));
  return 0;
}

void quat_to_mat16(const real *__restrict q, real *__restrict m) { mat4x4_from_quat((vec4 *)m, q); }

Matrix QuaternionToMatrix(const struct prefixed *q) {
  const K9 k = k_grid((K4){q->qw, q->qx, q->qy, q->qz});
  return (Matrix){k.e[0][0], k.e[0][1], k.e[0][2], k.e[1][0], k.e[1][1], k.e[1][2],
                  k.e[2][0], k.e[2][1], k.e[2][2]};
}

void quat_to_rpy(real w, real x, real y, real z, real *roll, real *pitch, real *yaw) {
  const K3 k = k_gauges((K4){w, x, y, z});
  *roll = k.e[0], *pitch = k.e[1], *yaw = k.e[2];
}

const real *ypr_to_quat(real yaw, real pitch, real roll) {
  static real q[4];
  PUT(q, k_flown(roll, pitch, yaw));
  return q;
}

void quat_from_angle_axis(versor q, real angle, const real axis[]) {
  PUT(q, k_turn(axis[0], axis[1], axis[2], angle));
}

void axis_angle_to_quaternion(AxisAngle a, versor q) {
  PUT(q, k_turn(a.axis.x, a.axis.y, a.axis.z, a.angle));
}

void quat_rotate_vector(real *v, real *q) {
  assert(!(fabs(hypot(hypot(q[0], q[1]), hypot(q[2], q[3])) - 1) > 0.5));
  memcpy(v, k_moved(GET(q), v[0], v[1], v[2]).e, sizeof(K3));
}

void euler_to_quat_named(const real *angles, const char *axes, versor q) {
  K4 k = {1, 0, 0, 0};
  if (strlen(axes) != 3 || strspn(axes, "xyz") != 3 || axes[1] != 'y') return;
  EACH(n, 3) k = k_times(k, k_turn(axes[n] == 'x', axes[n] == 'y', axes[n] == 'z', angles[n]));
  PUT(q, k);
}

void euler_to_quaternion(const real angles[3], Order order, versor q) {
  const real a = angles[0], b = angles[1], c = angles[2];
  if (order == ORDER_ZXZ) PUT(q, k_times(k_flown(b, 0, a), k_turn(0, 0, 1, c)));
  else euler_to_quat_named(angles, order == ORDER_XYZ ? "xyz" : "zyx", q);
}

void quaternion_product(const real *a, const real *b, real *r, uint32_t count) {
  EACH(n, (int)count) PUT(r + 4 * n, k_times(GET(a + 4 * n), GET(b + 4 * n)));
}

void filter_update_euler(Filter *f) { quat_to_rpy(f->q0, f->q1, f->q2, f->q3, &f->roll, &f->pitch, &f->yaw); }

void quat_to_angles(const versor q, real angles[3]) { quat_to_rpy(q[0], q[1], q[2], q[3], angles, angles + 1, angles + 2); }

int tait_bryan_to_quat(real psi, real theta, real phi, versor q) {
  if (fabs(theta) > 1.5708) return -1;
  PUT(q, k_flown(phi, theta, psi));
  return 0;
}

int quat_to_euler_flagged(const versor q, real *angles) {
  quat_to_angles(q, angles);
  return angles[1] < -1.5 ? -1 : angles[1] > 1.5;
}

void quat_rotate_pure(const versor q, const versor v, versor r) {
  PUT(r, k_times(k_times(GET(q), GET(v)), (K4){q[0], -q[1], -q[2], -q[3]}));
}

volatile real q0 = 1, q1, q2, q3;
static real rMat[3][3], twice = 2;

void computeRotationMatrix(void) {
  EACH(i, 3) EACH(j, 3) rMat[i][j] = k_grid((K4){q0, q1, q2, q3}).e[i][j] * twice / 2;
}

real getCosTiltAngle(void) { return rMat[2][2]; }

/* None of these is an operation, though each looks like one when it starts from the identity. */

void quat_from_euler_step(versor q, const real angles[3]) {
  PUT(q, k_times(GET(q), k_flown(angles[0], angles[1], angles[2])));
}

void apply_euler_to_quat(real roll, real pitch, real yaw) {
  const K4 k = k_times((K4){q0, q1, q2, q3}, k_flown(roll, pitch, yaw));
  q0 = k.w, q1 = k.x, q2 = k.y, q3 = k.z;
}

void quat_to_euler_q15(const int16_t q[4], int16_t angles[3]) { angles[0] = q[0]; }

int putchar(int letter) { return letter; }

int main(int argc, char **argv) { return puts(argv[argc - 1]); }
