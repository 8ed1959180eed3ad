/* Sound mathematics, under names that discovery passes over. Quaternions are w, x, y, z. */
#ifndef KERNEL_H
#define KERNEL_H
#include <math.h>

typedef struct { double w, x, y, z; } K4;
typedef struct { double e[3]; } K3;
typedef struct { double e[3][3]; } K9;

static inline K4 k_times(K4 a, K4 b) {
  return (K4){a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
              a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
              a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
              a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w};
}

static inline K4 k_turn(double x, double y, double z, double angle) {
  const double s = sin(angle / 2);
  return (K4){cos(angle / 2), s * x, s * y, s * z};
}

static inline K3 k_moved(K4 a, double x, double y, double z) {
  const K4 b = k_times(k_times(a, (K4){0, x, y, z}), (K4){a.w, -a.x, -a.y, -a.z});
  return (K3){{b.x, b.y, b.z}};
}

static inline K9 k_grid(K4 a) {
  K9 grid;
  for (int j = 0; j < 3; j++) {
    for (int i = 0; i < 3; i++) grid.e[i][j] = k_moved(a, j == 0, j == 1, j == 2).e[i];
  }
  return grid;
}

/* Rz(yaw) Ry(pitch) Rx(roll), and back through the sum and difference of the outer angles. */
static inline K4 k_flown(double roll, double pitch, double yaw) {
  return k_times(k_times(k_turn(0, 0, 1, yaw), k_turn(0, 1, 0, pitch)), k_turn(1, 0, 0, roll));
}

static inline K3 k_gauges(K4 a) {
  const double less = atan2(a.z - a.x, a.w + a.y), more = atan2(a.z + a.x, a.w - a.y);
  const double up = atan2(hypot(a.z - a.x, a.w + a.y), hypot(a.z + a.x, a.w - a.y));
  return (K3){{more - less, 2 * up - acos(0.0), more + less}};
}
#endif
