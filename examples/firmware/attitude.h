/* Attitude mathematics as a flight controller has it. `rotcheck check attitude.c` finds its bugs. */
#ifndef ATTITUDE_H
#define ATTITUDE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  float w, x, y, z;
} quat_t;

typedef union {
  float raw[3];
  struct {
    float roll, pitch, yaw;
  } angle;
} euler_t;

enum { AXIS_X, AXIS_Y, AXIS_Z, AXIS_COUNT };
typedef float dcm_t[AXIS_COUNT][AXIS_COUNT];

static inline quat_t att_quat_conj(quat_t q) { return (quat_t){q.w, -q.x, -q.y, -q.z}; }

void att_quat_mul(quat_t *result, const quat_t *a, const quat_t *b);
bool att_quat_normalize(quat_t *q);
void att_quat_rotate(const quat_t *q, const float *v, float *rotated);
void att_quat_to_dcm(const quat_t *q, dcm_t dcm);
quat_t att_dcm_to_quat(const dcm_t dcm);
quat_t att_euler_to_quat(float roll, float pitch, float yaw);
void att_quat_to_euler(const quat_t *q, euler_t *euler);
void att_update_attitude(uint32_t now_us);

#endif
