#include "attitude.h"

#include <math.h>

#define SQ(x) ((x) * (x))

extern void gyro_read(float rate[AXIS_COUNT]); /* the board's driver has it */

static quat_t attitude = {1.0f, 0.0f, 0.0f, 0.0f};
static uint32_t last_us;

void att_quat_mul(quat_t *result, const quat_t *a, const quat_t *b) {
  *result = (quat_t){
      a->w * b->w - a->x * b->x - a->y * b->y - a->z * b->z,
      a->w * b->x + a->x * b->w + a->y * b->z - a->z * b->y,
      a->w * b->y - a->x * b->z + a->y * b->w + a->z * b->x,
      a->w * b->z + a->x * b->y - a->y * b->x + a->z * b->w,
  };
}

bool att_quat_normalize(quat_t *q) {
  const float length = sqrtf(SQ(q->w) + SQ(q->x) + SQ(q->y) + SQ(q->z));
  if (length == 0.0f) return false;
  *q = (quat_t){q->w / length, q->x / length, q->y / length, q->z / length};
  return true;
}

void att_quat_to_dcm(const quat_t *q, dcm_t dcm) {
  dcm[0][0] = 1.0f - 2.0f * (SQ(q->y) + SQ(q->z));
  dcm[0][1] = 2.0f * (q->x * q->y - q->w * q->z);
  dcm[0][2] = 2.0f * (q->x * q->z + q->w * q->y);
  dcm[1][0] = 2.0f * (q->x * q->y + q->w * q->z);
  dcm[1][1] = 1.0f - 2.0f * (SQ(q->x) + SQ(q->z));
  dcm[1][2] = 2.0f * (q->y * q->z - q->w * q->x);
  dcm[2][0] = 2.0f * (q->x * q->z - q->w * q->y);
  dcm[2][1] = 2.0f * (q->y * q->z + q->w * q->x);
  dcm[2][2] = 1.0f - 2.0f * (SQ(q->x) + SQ(q->y));
}

void att_quat_rotate(const quat_t *q, const float *v, float *rotated) {
  dcm_t dcm;
  att_quat_to_dcm(q, dcm);
  for (int i = 0; i < AXIS_COUNT; i++) {
    rotated[i] = dcm[i][0] * v[0] + dcm[i][1] * v[1] + dcm[i][2] * v[2];
  }
}

quat_t att_dcm_to_quat(const dcm_t dcm) {
  const float w = 0.5f * sqrtf(1.0f + dcm[0][0] + dcm[1][1] + dcm[2][2]), k = 0.25f / w;
  return (quat_t){w, k * (dcm[2][1] - dcm[1][2]), k * (dcm[0][2] - dcm[2][0]),
                  k * (dcm[1][0] - dcm[0][1])};
}

quat_t att_euler_to_quat(float roll, float pitch, float yaw) {
  const float cr = cosf(roll / 2), cp = cosf(pitch / 2), cy = cosf(yaw / 2);
  const float sr = sinf(roll / 2), sp = sinf(pitch / 2), sy = sinf(yaw / 2);
  return (quat_t){cr * cp * cy + sr * sp * sy, sr * cp * cy - cr * sp * sy,
                  cr * sp * cy + sr * cp * sy, cr * cp * sy - sr * sp * cy};
}

void att_quat_to_euler(const quat_t *q, euler_t *euler) {
  dcm_t dcm;
  att_quat_to_dcm(q, dcm);
  euler->angle.roll = atan2f(dcm[2][1], dcm[2][2]);
  euler->angle.pitch = asinf(-dcm[2][0]);
  euler->angle.yaw = atan2f(dcm[1][0], dcm[0][0]);
}

static quat_t rotvec_to_quat(const float v[AXIS_COUNT]) {
  const float angle = sqrtf(SQ(v[0]) + SQ(v[1]) + SQ(v[2]));
  const float k = angle > 1e-4f ? sinf(angle / 2) / angle : 0.5f;
  return (quat_t){cosf(angle / 2), k * v[0], k * v[1], k * v[2]};
}

void att_update_attitude(uint32_t now_us) {
  float turn[AXIS_COUNT];
  gyro_read(turn);
  for (int i = 0; i < AXIS_COUNT; i++) turn[i] *= (float)(now_us - last_us) * 1e-6f;
  const quat_t step = rotvec_to_quat(turn);
  att_quat_mul(&attitude, &attitude, &step);
  att_quat_normalize(&attitude);
  last_us = now_us;
}
