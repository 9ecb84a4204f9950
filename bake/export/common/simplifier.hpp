// Mesh simplification by quadric edge collapse, which can reach any triangle count. It ignores UVs,
// so the result needs new ones. Debian 12's meshoptimizer cannot replace it: that never moves a
// chart's corner or a non-manifold edge, and it ignores normals, so it folds flat faces and rounds
// off a box's shading.
#pragma once

#include <queue>
#include <span>

#include "export/common/quadric.hpp"
#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {

class Simplifier {
 public:
  /// Errors are measured in pixels, at `pxPerMm`, and weighted by each vertex's `importance`, which
  /// is in (0, 1]. `mesh` must outlive the simplifier.
  Simplifier(const DrawMesh& mesh, std::span<const float> importance, double pxPerMm);

  /// Reduces the mesh to at most `count` triangles, or until only one minimal part is left.
  void reduceTo(std::size_t count);
  /// Reduces the mesh towards `count` triangles while the error stays invisible. It drops no part.
  void reduceInvisiblyTo(std::size_t count);

  /// Returns the mesh with one vertex at each position. Its UVs and tangents are meaningless.
  [[nodiscard]] DrawMesh result() const;

  /// Returns the number of parts, which are the connected components of the welded mesh.
  [[nodiscard]] std::size_t partCount() const { return parts_.size(); }
  [[nodiscard]] std::size_t droppedPartCount() const { return droppedParts_; }
  /// Returns, for each triangle of the original mesh, whether its part has been dropped.
  [[nodiscard]] std::vector<bool> droppedTriangles() const;

 private:
  /// A welded vertex: all the original vertices that share one position.
  struct Point {
    Vector3d positionPx, normal;
    std::uint32_t vertex = 0;               ///< One of the original vertices at this position.
    std::uint32_t part = 0;                 ///< An index into `parts_`.
    Quadric error = {};                     ///< Gives the cost of moving the point to a position.
    double areaPx2 = 0;                     ///< The area that the point represents.
    double weightedAreaPx2 = 0;             ///< That area, weighted by importance.
    std::vector<std::uint32_t> faces = {};  ///< May include faces that have been removed.
    double queuedCost = 0;                  ///< Queue entries with another cost are stale.
    bool isPenalized = false;               ///< Its cheapest collapse has a large shape penalty.
  };
  /// A connected component of the mesh. It is dropped when it is removed as a whole.
  struct Part {
    std::size_t faces = 0;       ///< The number of faces that remain.
    double weightedAreaPx2 = 0;  ///< The part's area, weighted by importance.
    bool isDropped = false;
  };
  /// One way to remove a point, by merging it into a neighbour.
  struct Collapse {
    double cost;
    std::uint32_t to;  ///< The target point, or kNone to drop the whole part.
  };
  using Entry = std::pair<double, std::uint32_t>;  ///< A cost and a point.

  void findParts();
  /// Adds the face's quadric and a third of its area to each of its corners.
  void addFaceErrors(const Triangle& face, double importance);
  /// Adds quadrics that keep the border of an open mesh in place.
  void addBorderErrors();
  /// Returns the face's normal, scaled by its area in square pixels.
  [[nodiscard]] Vector3d areaOf(const Triangle& face) const;
  /// Returns whether the face was removed, or belongs to a dropped part.
  [[nodiscard]] bool isGone(std::uint32_t face) const;
  /// Returns the sorted neighbours of `point`, each listed once for every face that the two share.
  std::vector<std::uint32_t> ringOf(std::uint32_t point);
  /// Returns the cost of the lost area, flipped faces and slivers that merging the point `from`
  /// into the point `to` would cause.
  [[nodiscard]] double shapePenaltyOf(std::uint32_t from, std::uint32_t to) const;
  Collapse bestCollapse(std::uint32_t from);
  void enqueue(std::uint32_t point, double cost);
  void reduce(std::size_t count, bool allowsVisibleError);
  void collapse(std::uint32_t from, std::uint32_t to);
  void removeFace(std::uint32_t face);
  /// Returns whether another face has the same corners.
  [[nodiscard]] bool isDuplicate(std::uint32_t face) const;

  const DrawMesh& mesh_;
  std::vector<Point> points_;
  std::vector<std::uint32_t> pointOf_;  ///< The point of each original vertex.
  std::vector<Triangle> faces_;         ///< Triples of indices into `points_`.
  std::vector<bool> isRemoved_;         ///< Whether each face has been removed.
  std::vector<Part> parts_;
  std::size_t faceCount_ = 0;  ///< The number of faces that remain.
  std::size_t droppedParts_ = 0;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace feltbake
