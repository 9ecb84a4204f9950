// Computes the lay on a mesh, as a smooth tangent vector field that follows the combing direction.
// The field is a least-squares solution. It minimises the squared difference across each edge,
// after parallel transport (the connection Laplacian), plus the weighted squared difference from a
// target direction at each point.
//
// `comb` is the user's combing direction in model space, and `flow` is an optional flow map that
// overrides it locally. A "point" is a position that all the vertices there share.
#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCore>

#include "surface/mesh/parts.hpp"

namespace feltbake::meshing {
namespace {

/// The smoothing distance, as a fraction of the square root of the surface area. Tuned by eye.
constexpr double kSmoothing = 0.02;
/// The weight of a direction painted in the flow map, relative to the combing direction's.
constexpr float kFlowWeight = 8;
/// A face that is perpendicular to the combing direction, such as a table top, is combed toward the
/// front (+Z) with this weight.
constexpr float kFallbackWeight = 0.15F;
/// The solver starts from the targets, and this limit on its iterations keeps the time linear.
constexpr int kMaxIterations = 60;

/// A point's normal, and two arbitrary tangents (x and y) in which its direction is expressed.
struct PointFrame {
  Vector3f normal, x, y;
  Vector3f target;  ///< The target direction, scaled by its weight.

  [[nodiscard]] Vector2f toTangentPlane(const Vector3f& a) const { return {dot(a, x), dot(a, y)}; }
};

/// Returns the flow map's vector in the vertex's tangent plane. Red points right in the image and
/// green points up, and 0.5 encodes zero. The image has premultiplied alpha.
Vector3f flowAt(const DrawVertex& vertex, const FloatImage& flow) {
  const auto [red, green, blue, alpha] = flow.sample(Mapping::mesh, {vertex.uv.x(), vertex.uv.y()});
  // `east` is the vertex's tangent, and `north` is its bitangent.
  const Vector3f north = cross(vertex.normal, vertex.east) * vertex.handedness;
  return vertex.east * (2 * clamp01(red) - clamp01(alpha)) +
         north * (2 * clamp01(green) - clamp01(alpha));
}

std::vector<PointFrame> targetFrames(const DrawMesh& mesh, const Topology& topology,
                                     const Vector3f& comb, const FloatImage& flow) {
  const Vector3f fallback = tangentToward({0, 0, 1}, comb) * kFallbackWeight;
  std::vector<PointFrame> frames(topology.pointsMm.size());
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    const Vector3f normal = mesh.vertices[v].normal;
    Vector3f target = projectOntoPlane(comb + fallback * square(dot(comb, normal)), normal);
    if (flow.pixels() > 0) {
      const Vector3f flowVector = flowAt(mesh.vertices[v], flow);
      // Very short flow vectors count as unpainted, and those of half length or more apply in full.
      const float painted = smoothstep(0.03F, 0.5F, length(flowVector));
      target = target * (1 - painted) + unitOrZero(flowVector) * (painted * kFlowWeight);
    }
    const Vector3f x = anyTangent(normal);
    frames[topology.pointOf[v]] = {normal, x, cross(normal, x), target};
  }
  return frames;
}

/// Returns the cosine and sine of the angle that the x axis of `from` has in the frame `to`, after
/// parallel transport.
Vector2f rotationBetween(const PointFrame& from, const PointFrame& to) {
  const Vector2f x = to.toTangentPlane(from.x);
  const Vector2f y = to.toTangentPlane(from.y);
  const Vector2f rotation = {x.x() + y.y(), x.y() - y.x()};
  return length(rotation) > 1e-6F ? Vector2f(rotation * (1 / length(rotation))) : Vector2f::Zero();
}

}  // namespace

void combMesh(DrawMesh& mesh, const Topology& topology, const Vector3f& comb,
              const FloatImage& flow) {
  const std::vector<PointFrame> frames = targetFrames(mesh, topology, comb, flow);
  const auto size = static_cast<Eigen::Index>(2 * frames.size());
  // Each point has about 1 / points of the area, so this stiffness gives the smoothing distance
  // kSmoothing at any mesh resolution.
  const auto stiffness =
      static_cast<float>(square(kSmoothing) * static_cast<double>(frames.size()));
  // Each point has two unknowns, its direction's x and y, which `field` holds. `entries` counts the
  // non-zero values in each column of the matrix.
  Eigen::VectorXi entries = Eigen::VectorXi::Ones(size);
  Eigen::VectorXf diagonal(size);
  Eigen::VectorXf rightHandSide(size);
  Eigen::VectorXf field(size);
  for (Eigen::Index i = 0; i < size; i += 2) {
    const PointFrame& frame = frames[i / 2];
    const Vector2f direction = frame.toTangentPlane(tangentToward(frame.target, frame.normal));
    // The small constant keeps the matrix positive definite where a point has no target.
    const float weight = length(frame.target) + 1e-3F;
    diagonal.segment<2>(i).fill(weight);
    field.segment<2>(i) = direction;
    rightHandSide.segment<2>(i) = weight * field.segment<2>(i);
  }
  for (const auto& [a, b] : topology.edges) {
    if (a == b) continue;
    entries.segment<2>(2 * a).array() += 2;
    for (const std::uint32_t point : {a, b}) diagonal.segment<2>(2 * point).array() += stiffness;
  }
  // The matrix is symmetric, so only its lower triangle is stored. Every edge has a <= b.
  Eigen::SparseMatrix<float> energy(size, size);
  energy.reserve(entries);
  for (Eigen::Index i = 0; i < size; ++i) energy.insert(i, i) = diagonal[i];
  for (const auto& [a, b] : topology.edges) {
    if (a == b) continue;
    const Vector2f rotation = rotationBetween(frames[a], frames[b]) * -stiffness;
    energy.insert(2 * b, 2 * a) = rotation.x();
    energy.insert(2 * b + 1, 2 * a) = rotation.y();
    energy.insert(2 * b, 2 * a + 1) = -rotation.y();
    energy.insert(2 * b + 1, 2 * a + 1) = rotation.x();
  }
  Eigen::ConjugateGradient<Eigen::SparseMatrix<float>, Eigen::Lower> solver(energy);
  solver.setMaxIterations(kMaxIterations).setTolerance(1e-3F);
  field = solver.solveWithGuess(rightHandSide, field).eval();

  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    const std::uint32_t point = topology.pointOf[v];
    const PointFrame& frame = frames[point];
    mesh.vertices[v].lay =
        unitOr(frame.x * field[2 * point] + frame.y * field[2 * point + 1], frame.x);
  }
}

}  // namespace feltbake::meshing
