/* Sound, but for quat_to_rpy at gimbal lock and rotvec_to_quat for tiny turns. */

#include <math.h>

typedef struct { double w, x, y, z; } quat_t;

quat_t quat_conj(quat_t q) {
  return (quat_t){.w = q.w, .x = -q.x, .y = -q.y, .z = -q.z};
}

void quat_mul(const quat_t *a, const quat_t *b, quat_t *out) {
  const double w = a->w * b->w - a->x * b->x - a->y * b->y - a->z * b->z;
  const double x = a->w * b->x + a->x * b->w + a->y * b->z - a->z * b->y;
  const double y = a->w * b->y - a->x * b->z + a->y * b->w + a->z * b->x;
  const double z = a->w * b->z + a->x * b->y - a->y * b->x + a->z * b->w;
  *out = (quat_t){.w = w, .x = x, .y = y, .z = z};
}

void quat_to_dcm(quat_t q, double m[3][3]) {
  const double w = q.w, x = q.x, y = q.y, z = q.z;
  const double s = 2 / (w * w + x * x + y * y + z * z);
  const double rows[3][3] = {
      {1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)},
      {s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)},
      {s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)},
  };
  for (int n = 0; n < 9; n++) m[n / 3][n % 3] = rows[n / 3][n % 3];
}

void quat_rotate(quat_t q, const double v[3], double turned[3]) {
  double m[3][3];
  quat_to_dcm(q, m);
  for (int n = 0; n < 3; n++) turned[n] = m[n][0] * v[0] + m[n][1] * v[1] + m[n][2] * v[2];
}

void quat_to_rpy(quat_t q, double *roll, double *pitch, double *yaw) {
  const double w = q.w, x = q.x, y = q.y, z = q.z;
  *roll = atan2(2 * (w * x + y * z), w * w - x * x - y * y + z * z);
  *pitch = asin(2 * (w * y - x * z) / (w * w + x * x + y * y + z * z));
  *yaw = atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
}

quat_t rotvec_to_quat(const double v[3]) {
  const double angle = hypot(hypot(v[0], v[1]), v[2]);
  if (angle < 1e-5) return (quat_t){.w = 1};
  const double k = sin(angle / 2) / angle;
  return (quat_t){.w = cos(angle / 2), .x = k * v[0], .y = k * v[1], .z = k * v[2]};
}
