// The smoothest field that follows the comb where the comb has a grip: it minimizes the squared
// change across edges, once neighbours' frames are aligned, plus the squared departure from the
// comb.
#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCore>

#include "surface/mesh/parts.hpp"

namespace feltbake::meshing {
namespace {

/// How far the field is smoothed, as a share of the root of the area. Chosen by eye.
constexpr double kSmoothing = 0.02;
/// A painted stroke holds this many times harder than the comb.
constexpr float kFlowGrip = 8;
/// A face square to the comb, like a table's top, is combed to the front with this much grip.
constexpr float kLevelGrip = 0.15F;
/// The solver starts from the comb and stops here, which keeps its time linear.
constexpr int kMaxRounds = 60;

struct PointFrame {
  Vector3f normal, x, y;
  Vector3f wish;  ///< its length is the grip

  [[nodiscard]] Vector2f flat(const Vector3f& a) const { return {dot(a, x), dot(a, y)}; }
};

/// Red is rightward in the image and green upward, about a half; in the vertex's tangent plane.
Vector3f strokeAt(const DrawVertex& vertex, const FloatImage& flow) {
  const auto [red, green, blue, alpha] = flow.sample(Mapping::mesh, {vertex.uv.x(), vertex.uv.y()});
  const Vector3f north = cross(vertex.normal, vertex.east) * vertex.handedness;
  return vertex.east * (2 * clamp01(red) - clamp01(alpha)) +
         north * (2 * clamp01(green) - clamp01(alpha));
}

std::vector<PointFrame> wishes(const DrawMesh& mesh, const Topology& topology, const Vector3f& comb,
                               const FloatImage& flow) {
  const Vector3f level = tangentToward({0, 0, 1}, comb) * kLevelGrip;
  std::vector<PointFrame> frames(topology.pointsMm.size());
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    const Vector3f normal = mesh.vertices[v].normal;
    Vector3f wish = flattened(comb + level * square(dot(comb, normal)), normal);
    if (flow.pixels() > 0) {
      const Vector3f stroke = strokeAt(mesh.vertices[v], flow);
      const float painted = smoothstep(0.03F, 0.5F, length(stroke));
      wish = wish * (1 - painted) + unitOrZero(stroke) * (painted * kFlowGrip);
    }
    const Vector3f x = anyTangent(normal);
    frames[topology.pointOf[v]] = {normal, x, cross(normal, x), wish};
  }
  return frames;
}

/// Cosine and sine of the turn that `from`'s x axis has in `to`'s frame, once carried there.
Vector2f turnBetween(const PointFrame& from, const PointFrame& to) {
  const Vector2f x = to.flat(from.x);
  const Vector2f y = to.flat(from.y);
  const Vector2f turn = {x.x() + y.y(), x.y() - y.x()};
  return length(turn) > 1e-6F ? Vector2f(turn * (1 / length(turn))) : Vector2f::Zero();
}

}  // namespace

void combMesh(DrawMesh& mesh, const Topology& topology, const Vector3f& comb,
              const FloatImage& flow) {
  const std::vector<PointFrame> frames = wishes(mesh, topology, comb, flow);
  const auto size = static_cast<Eigen::Index>(2 * frames.size());
  // A point's share of the area is about 1 / points, so this reaches kSmoothing on any mesh.
  const auto stiffness =
      static_cast<float>(square(kSmoothing) * static_cast<double>(frames.size()));
  Eigen::VectorXi entries = Eigen::VectorXi::Ones(size);
  Eigen::VectorXf diagonal(size);
  Eigen::VectorXf pull(size);
  Eigen::VectorXf field(size);
  for (Eigen::Index i = 0; i < size; i += 2) {
    const PointFrame& frame = frames[i / 2];
    const Vector2f way = frame.flat(tangentToward(frame.wish, frame.normal));
    const float grip = length(frame.wish) + 1e-3F;
    diagonal.segment<2>(i).fill(grip);
    field.segment<2>(i) = way;
    pull.segment<2>(i) = grip * field.segment<2>(i);
  }
  for (const auto& [a, b] : topology.edges) {
    if (a == b) continue;
    entries.segment<2>(2 * a).array() += 2;
    for (const std::uint32_t point : {a, b}) diagonal.segment<2>(2 * point).array() += stiffness;
  }
  // Its lower half: an edge's first point is its lower.
  Eigen::SparseMatrix<float> energy(size, size);
  energy.reserve(entries);
  for (Eigen::Index i = 0; i < size; ++i) energy.insert(i, i) = diagonal[i];
  for (const auto& [a, b] : topology.edges) {
    if (a == b) continue;
    const Vector2f turn = turnBetween(frames[a], frames[b]) * -stiffness;
    energy.insert(2 * b, 2 * a) = turn.x();
    energy.insert(2 * b + 1, 2 * a) = turn.y();
    energy.insert(2 * b, 2 * a + 1) = -turn.y();
    energy.insert(2 * b + 1, 2 * a + 1) = turn.x();
  }
  Eigen::ConjugateGradient<Eigen::SparseMatrix<float>, Eigen::Lower> solver(energy);
  solver.setMaxIterations(kMaxRounds).setTolerance(1e-3F);
  field = solver.solveWithGuess(pull, field).eval();

  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    const std::uint32_t point = topology.pointOf[v];
    const PointFrame& frame = frames[point];
    mesh.vertices[v].lay =
        unitOr(frame.x * field[2 * point] + frame.y * field[2 * point + 1], frame.x);
  }
}

}  // namespace feltbake::meshing
