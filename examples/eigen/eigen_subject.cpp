// Eigen's rotations as a rotcheck subject: a worked example of docs/protocol.md.

#include <Eigen/Geometry>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <map>
#include <string>
#include <vector>

using Eigen::AngleAxisd;
using Eigen::Matrix3d;
using Eigen::Quaterniond;
using Eigen::Vector3d;
using RowMajor = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>;
using Row = std::vector<double>;
using In = const double*;
using Sequence = const std::string&;

// From a flat row to Eigen's types and back. Quaternions are in the constructor's order.

Quaterniond quat(In x) { return {x[0], x[1], x[2], x[3]}; }
Vector3d vector(In x) { return {x[0], x[1], x[2]}; }
Matrix3d matrix(In x) { return Eigen::Map<const RowMajor>(x); }
AngleAxisd turn(In x) { return {x[3], vector(x)}; }

Row flat(const Quaterniond& q) { return {q.w(), q.x(), q.y(), q.z()}; }
Row flat(const Vector3d& v) { return {v.x(), v.y(), v.z()}; }
Row flat(const AngleAxisd& a) { return {a.axis().x(), a.axis().y(), a.axis().z(), a.angle()}; }
Row flat(const Matrix3d& m) {
  const RowMajor rows = m;
  return {rows.data(), rows.data() + 9};
}

Vector3d euler_angles(const Matrix3d& m, Sequence s) {
  return m.eulerAngles(s[0] - 'x', s[1] - 'x', s[2] - 'x');
}

Quaterniond product(In angles, Sequence s) {
  const auto factor = [&](int n) { return AngleAxisd(angles[n], Vector3d::Unit(s[n] - 'x')); };
  return factor(0) * factor(1) * factor(2);
}

std::map<std::string, Row (*)(In, Sequence)> functions = {
    {"quat_to_matrix", [](In x, Sequence) { return flat(quat(x).toRotationMatrix()); }},
    {"quat_to_axis_angle", [](In x, Sequence) { return flat(AngleAxisd(quat(x))); }},
    {"matrix_to_quat", [](In x, Sequence) { return flat(Quaterniond(matrix(x))); }},
    {"matrix_to_axis_angle", [](In x, Sequence) { return flat(AngleAxisd(matrix(x))); }},
    {"matrix_to_euler", [](In x, Sequence s) { return flat(euler_angles(matrix(x), s)); }},
    {"euler_to_quat", [](In x, Sequence s) { return flat(product(x, s)); }},
    {"axis_angle_to_quat", [](In x, Sequence) { return flat(Quaterniond(turn(x))); }},
    {"axis_angle_to_matrix", [](In x, Sequence) { return flat(turn(x).toRotationMatrix()); }},
    {"quat_multiply", [](In x, Sequence) { return flat(quat(x) * quat(x + 4)); }},
    {"quat_inverse", [](In x, Sequence) { return flat(quat(x).inverse()); }},
    {"quat_rotate", [](In x, Sequence) { return flat(quat(x) * vector(x + 4)); }},
    {"quat_slerp", [](In x, Sequence) { return flat(quat(x).slerp(x[8], quat(x + 4))); }},
};

Row from_two_vectors(In x, Sequence) {
  return flat(Quaterniond::FromTwoVectors(vector(x), vector(x + 3)));
}

// The protocol. Requests are compact JSON, so a search for "key": finds a value.

const char* value(const std::string& request, const std::string& key) {
  return request.c_str() + request.find('"' + key + "\":") + key.size() + 3;
}

std::string text(const char* value) {  // empty for null
  return *value == '"' ? std::string(value + 1, std::strchr(value + 1, '"')) : "";
}

Row numbers(const char* next) {  // strtod also reads the "nan" and "inf" inside the quotes
  Row all;
  for (char* end; *(next += std::strspn(next, "[],\"")) != '}'; next = end) {
    all.push_back(std::strtod(next, &end));
  }
  return all;
}

void greet() {
  std::printf(R"("protocol":1,"name":"Eigen","version":"%d.%d.%d","functions":[)",
              EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION);
  const char* comma = "";
  for (const auto& [name, function] : functions) {
    std::printf(R"(%s{"name":"%s")", comma, name.c_str());
    if (name.find("euler") != std::string::npos) {
      std::printf(R"(,"sequences":["xyz","xzy","yxz","yzx","zxy","zyx",)"
                  R"("xyx","xzx","yxy","yzy","zxz","zyz"])");
    }
    std::printf("}");
    comma = ",";
  }
}

void call(const std::string& request) {
  const auto function = functions.at(text(value(request, "function")));
  const std::string sequence = text(value(request, "sequence"));
  const Row inputs = numbers(value(request, "inputs"));
  const size_t width = inputs.size() / std::atol(value(request, "count"));
  std::printf(R"("outputs":[)");
  for (size_t start = 0; start < inputs.size(); start += width) {
    const char* before = start ? ",[" : "[";
    for (const double x : function(&inputs[start], sequence)) {
      std::printf("%s%.17g", before, x);  // 17 digits keep every bit
      before = ",";
    }
    std::printf("]");
  }
}

int main(int argc, char** argv) {
  if (argc == 2 && argv[1] == std::string("--from-two-vectors")) {
    functions["quat_between__FromTwoVectors"] = from_two_vectors;
  } else if (argc > 1) {
    std::fprintf(stderr, "usage: %s [--from-two-vectors]\n", argv[0]);
    return 2;
  }
  std::ios::sync_with_stdio(false);
  for (std::string request; std::getline(std::cin, request);) {
    std::printf(R"({"id":%ld,)", std::atol(value(request, "id")));
    text(value(request, "op")) == "hello" ? greet() : call(request);
    std::printf("]}\n");
    std::fflush(stdout);
  }
}
