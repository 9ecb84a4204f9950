// Edge collapse that reaches any number of triangles. It ignores the UVs, so the result needs new
// ones. Debian 12's meshoptimizer cannot stand in: it never moves a corner of a chart or a
// non-manifold edge, and it weighs no normals, so it folds flat faces and rounds a box's shading.
#pragma once

#include <queue>
#include <span>

#include "export/common/quadric.hpp"
#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {

class Simplifier {
 public:
  /// Errors are judged in pixels, at `pxPerMm`, times each vertex's `importance`, which is above 0
  /// and at most 1. `mesh` must outlive it.
  Simplifier(const DrawMesh& mesh, std::span<const float> importance, double pxPerMm);

  /// To at most `count` triangles, or the last part's fewest.
  void reduceTo(std::size_t count);
  /// Toward `count` triangles, for as long as that does not show. It drops no part.
  void reduceUnseenTo(std::size_t count);

  /// With one vertex at each position, and no UVs or tangents that mean anything.
  [[nodiscard]] DrawMesh result() const;

  /// Parts are the pieces that share no position with each other.
  [[nodiscard]] std::size_t partCount() const { return parts_.size(); }
  [[nodiscard]] std::size_t droppedPartCount() const { return droppedParts_; }
  /// For each triangle of the original, whether its part is gone.
  [[nodiscard]] std::vector<bool> droppedTriangles() const;

 private:
  struct Point {
    Vector3d px, normal;
    std::uint32_t vertex = 0;  ///< one of the original's that lies here
    std::uint32_t part = 0;
    Quadric error = {};
    double areaPx2 = 0;                     ///< that it stands for
    double seenPx2 = 0;                     ///< the same, weighted by importance
    std::vector<std::uint32_t> faces = {};  ///< some may be gone
    double queuedCost = 0;                  ///< entries with another cost are out of date
    bool isHeldBack = false;                ///< its cheapest collapse would spoil a face
  };
  struct Part {
    std::size_t faces = 0;
    double seenPx2 = 0;
    bool isDropped = false;
  };
  struct Move {
    double cost;
    std::uint32_t to;  ///< kNone to drop the point's whole part
  };
  using Entry = std::pair<double, std::uint32_t>;

  void findParts();
  void addFaceErrors(const Triangle& face, double importance);
  void addBorderErrors();
  [[nodiscard]] Vector3d areaOf(const Triangle& face) const;
  [[nodiscard]] bool isGone(std::uint32_t face) const;
  /// Lists the points beside `point`, once for each face that they share.
  std::vector<std::uint32_t> ringOf(std::uint32_t point);
  [[nodiscard]] double damageOf(std::uint32_t from, std::uint32_t to) const;
  Move bestMove(std::uint32_t from);
  void enqueue(std::uint32_t point, double cost);
  void reduce(std::size_t count, bool mayShow);
  void collapse(std::uint32_t from, std::uint32_t to);
  void removeFace(std::uint32_t face);
  [[nodiscard]] bool isRepeated(std::uint32_t face) const;

  const DrawMesh& mesh_;
  std::vector<Point> points_;
  std::vector<std::uint32_t> pointOf_;  ///< each vertex
  std::vector<Triangle> faces_;         ///< of points
  std::vector<bool> isRemoved_;
  std::vector<Part> parts_;
  std::size_t faceCount_ = 0;
  std::size_t droppedParts_ = 0;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace feltbake
