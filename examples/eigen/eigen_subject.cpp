// Eigen's rotations as a rotcheck subject: an example of a C++ adapter (docs/adapters.md).

#include <Eigen/Geometry>

#include <cstdio>
#include <string>

#include "../../adapters/workers/rotcheck.h"

using Eigen::AngleAxisd;
using Eigen::Matrix3d;
using Eigen::Quaterniond;
using Eigen::Vector3d;
using RowMajor = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>;
using In = const double*;

// From flat numbers to Eigen's types and back. Quaternions are in the constructor's order.

Quaterniond quat(In x) { return {x[0], x[1], x[2], x[3]}; }
Vector3d vector(In x) { return {x[0], x[1], x[2]}; }
Matrix3d matrix(In x) { return Eigen::Map<const RowMajor>(x); }
AngleAxisd turn(In x) { return {x[3], vector(x)}; }

void give(double* out, const Vector3d& v) { Vector3d::Map(out) = v; }
void give(double* out, const Matrix3d& m) { RowMajor::Map(out) = m; }
void give(double* out, const Quaterniond& q) { out[0] = q.w(), Vector3d::Map(out + 1) = q.vec(); }
void give(double* out, const AngleAxisd& a) { Vector3d::Map(out) = a.axis(), out[3] = a.angle(); }

const char* const SEQUENCES = "xyz xzy yxz yzx zxy zyx xyx xzx yxy yzy zxz zyz";

Vector3d euler_angles(const Matrix3d& m, const char* s) {
  return m.eulerAngles(s[0] - 'x', s[1] - 'x', s[2] - 'x');
}

Quaterniond product(In angles, const char* s) {
  const auto factor = [&](int n) { return AngleAxisd(angles[n], Vector3d::Unit(s[n] - 'x')); };
  return factor(0) * factor(1) * factor(2);
}

// A body that gives the value of an expression in the numbers `x` and the sequence `s`.
#define GIVING(value) [](In x, double* out, [[maybe_unused]] const char* s) { give(out, value); }

int main(int argc, char** argv) {
  rotcheck_add("axis_angle_to_matrix", GIVING(turn(x).toRotationMatrix()), nullptr);
  rotcheck_add("axis_angle_to_quat", GIVING(Quaterniond(turn(x))), nullptr);
  rotcheck_add("euler_to_quat", GIVING(product(x, s)), SEQUENCES);
  rotcheck_add("matrix_to_axis_angle", GIVING(AngleAxisd(matrix(x))), nullptr);
  rotcheck_add("matrix_to_euler", GIVING(euler_angles(matrix(x), s)), SEQUENCES);
  rotcheck_add("matrix_to_quat", GIVING(Quaterniond(matrix(x))), nullptr);
  rotcheck_add("quat_inverse", GIVING(quat(x).inverse()), nullptr);
  rotcheck_add("quat_multiply", GIVING(quat(x) * quat(x + 4)), nullptr);
  rotcheck_add("quat_rotate", GIVING(quat(x) * vector(x + 4)), nullptr);
  rotcheck_add("quat_slerp", GIVING(quat(x).slerp(x[8], quat(x + 4))), nullptr);
  rotcheck_add("quat_to_axis_angle", GIVING(AngleAxisd(quat(x))), nullptr);
  rotcheck_add("quat_to_matrix", GIVING(quat(x).toRotationMatrix()), nullptr);
  if (argc == 2 && argv[1] == std::string("--from-two-vectors")) {
    rotcheck_add("quat_between__FromTwoVectors",
                 GIVING(Quaterniond::FromTwoVectors(vector(x), vector(x + 3))), nullptr);
  } else if (argc > 1) {
    std::fprintf(stderr, "usage: %s [--from-two-vectors]\n", argv[0]);
    return 2;
  }
  char version[32];
  std::snprintf(version, sizeof version, "%d.%d.%d", EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION,
                EIGEN_MINOR_VERSION);
  return rotcheck_serve("Eigen", version);
}
