// Turns a user's model into a Surface to bake felt on, and implements that Surface.
//
// The Model (the file's data) becomes a WorkMesh (while it is repaired and subdivided), and then a
// DrawMesh (what viewers draw). A Shape adds spatial queries to the DrawMesh; its at() interpolates
// a vertex field. A PrintFrame positions one copy of a decal. A body is a set of vertices that one
// bone or animated node moves. "Openness" is sky visibility: 1 where nothing occludes the surface.
#include "surface/mesh/mesh_surface.hpp"

#include "surface/mesh/bare_parts.hpp"
#include "surface/mesh/paint.hpp"
#include "surface/mesh/parts.hpp"

namespace feltbake {
namespace {

using namespace meshing;

/// An offset that is outside any print.
constexpr Uv kOutsidePrintMm = {1e9, 1e9};
/// An occluder that is nearer to a site than this fraction of the model's size does not block a
/// decal.
constexpr float kShadowBias = 2e-3F;

double maxSeamDistanceOf(const Box& boxMm) {
  // Distances to a seam are clamped to one and a half times the model's size.
  return std::ceil(1.5 * boxMm.longestSide());
}

/// The data that exists only while baking. A surface opened from a finished bake has none.
struct BakeTimeData {
  Paint paint;                  ///< Samples the model's own colours.
  std::vector<float> openness;  ///< The sky visibility of each vertex.
  std::unique_ptr<Seams> seams;
};

SurfaceProperties propertiesOf(const Shape& shape) {
  const Vector3f size = shape.boxMm().size();
  const double sizeMm = shape.boxMm().longestSide();
  // The map size and the radius are clamped to the ranges that a manifest allows.
  const double mapSideMm = std::clamp(shape.mapSideMm(), 1.0, 10000.0);
  return {.mapping = Mapping::mesh,
          .summary =
              fmt::format("a model of {:.1f} x {:.1f} x {:.1f} mm", size.x(), size.y(), size.z()),
          .sizeMm = sizeMm,
          .areaMm2 = shape.areaMm2(),
          // kNoSeamMm is the distance that is stored where a surface has no seam.
          .maxSeamDistanceMm = std::max<double>(maxSeamDistanceOf(shape.boxMm()), kNoSeamMm),
          .mapSizeMm = {mapSideMm, mapSideMm},
          .radiusMm = std::clamp(sizeMm / 2, 1.0, 1000.0)};
}

class MeshSurface : public Surface, Layout {
 public:
  MeshSurface(std::unique_ptr<const Shape> shape, std::optional<BakeTimeData> bakeData)
      : Surface(propertiesOf(*shape)),
        Layout(Mapping::mesh, shape->mapSideMm()),
        shape_(std::move(shape)),
        bakeData_(std::move(bakeData)) {}

  [[nodiscard]] std::unique_ptr<TexelGrid> grid(int width) const override {
    return makeMeshGrid(*shape_, width);
  }
  [[nodiscard]] const Seams* seams() const override {
    return bakeData_ ? bakeData_->seams.get() : nullptr;
  }
  [[nodiscard]] const Layout& layout() const override { return *this; }

  [[nodiscard]] std::optional<ModelAppearance> modelAppearance(const Sites& sites,
                                                               double texelMm) const override {
    if (!bakeData_) return std::nullopt;
    ModelAppearance appearance{};
    bakeData_->paint.apply(*shape_, sites, texelMm, appearance);
    const std::vector<float>& openness = bakeData_->openness;
    for (int i = 0; i < kBatch; ++i) {
      const MeshPoint point = meshPointOf(sites, i);
      const auto [a, b, c] = shape_->mesh().triangles[point.triangle];
      appearance.openness[i] =
          clamp01(blend(std::array{openness[a], openness[b], openness[c]}, point.weights));
      const Vector3f lay =
          tangentToward(shape_->at(point, &DrawVertex::lay), vector3fAt(sites.normal, i));
      appearance.lay[0][i] = dot(lay, vector3fAt(sites.east, i));
      appearance.lay[1][i] = dot(lay, vector3fAt(sites.north, i));
    }
    return appearance;
  }

  [[nodiscard]] Uv uvAt(const Sites& sites, int i) const override {
    const Vector2f uv = shape_->at(meshPointOf(sites, i), &DrawVertex::uv);
    return {uv.x(), uv.y()};
  }
  [[nodiscard]] SurfaceFrame frameAt(const Uv& uv) const override {
    const MeshPoint point =
        shape_->nearestToUv({static_cast<float>(uv[0]), static_cast<float>(uv[1])});
    const Vector3f normal = shape_->normalAt(point);
    return {shape_->at(point, &DrawVertex::positionMm).cast<double>(), normal.cast<double>(),
            tangentToward(shape_->at(point, &DrawVertex::east), normal).cast<double>()};
  }

  /// Each print is projected along Z from the front or back face of the bounding box.
  [[nodiscard]] std::vector<PrintFrame> placeDecal(const Decal& decal) const override {
    const auto [sin, cos] = portable::sinCos(decal.angleDeg * kRadiansPerDegree);
    std::vector<PrintFrame> prints;
    for (const double zSign : {1.0, -1.0}) {
      if (decal.panel == (zSign > 0 ? PanelChoice::back : PanelChoice::front)) continue;
      // The fields are the print's centre, normal, right and up.
      prints.push_back({{zSign * decal.xMm, decal.yMm, zSign * shape_->boxMm().high.z()},
                        {0, 0, zSign},
                        {zSign * cos, sin, 0},
                        {-zSign * sin, cos, 0}});
    }
    return prints;
  }

  [[nodiscard]] Uv offsetInPrintMm(const PrintFrame& print, const Sites& sites,
                                   int i) const override {
    if (!isVisibleAlongZ(sites, i, print.normal[2] > 0 ? 1 : -1)) return kOutsidePrintMm;
    const Vector3d offset =
        (vector3fAt(sites.positionMm, i) - print.centreMm.cast<float>()).cast<double>();
    return {dot(offset, print.right), dot(offset, print.up)};
  }

  [[nodiscard]] Vector3d randomPointMm(Random& random) const override {
    const MeshPoint point =
        shape_->samplePoint({random.uniform(), random.uniform(), random.uniform()});
    return shape_->at(point, &DrawVertex::positionMm).cast<double>();
  }

  [[nodiscard]] Sites sitesNear(std::span<const Vector3d> pointsMm) const override {
    Sites sites;
    MeshPoint point;
    for (int i = 0; i < kBatch; ++i) {
      if (i < std::ssize(pointsMm))
        point = shape_->nearestTo(pointsMm[i].cast<float>(), point.triangle);
      shape_->setSite(point, sites, i);
    }
    return sites;
  }

  [[nodiscard]] Vector3d pointAboveMm(const Vector3d& pointMm, double heightMm) const override {
    const MeshPoint point = shape_->nearestTo(pointMm.cast<float>());
    return (shape_->at(point, &DrawVertex::positionMm) +
            shape_->normalAt(point) * static_cast<float>(heightMm))
        .cast<double>();
  }

 private:
  /// Returns whether site `i` is visible from infinitely far along (0, 0, zSign). Visibility is
  /// cached for each vertex, so a site needs its own ray only if its triangle's vertices disagree.
  [[nodiscard]] bool isVisibleAlongZ(const Sites& sites, int i, float zSign) const {
    if (sites.normal[2][i] * zSign <= 0) return false;
    const float gapMm = kShadowBias * shape_->boxMm().longestSide();
    Shadow& shadow = shadows_[zSign > 0 ? 0 : 1];
    std::call_once(shadow.isComputed, [&] {
      for (const DrawVertex& vertex : shape_->mesh().vertices)
        shadow.isOccluded.push_back(shape_->isHidden(vertex.positionMm, zSign, gapMm));
    });
    const auto [a, b, c] = shape_->mesh().triangles[sites.triangle[i]];
    if (shadow.isOccluded[a] == shadow.isOccluded[b] &&
        shadow.isOccluded[a] == shadow.isOccluded[c])
      return !shadow.isOccluded[a];
    return !shape_->isHidden(shape_->at(meshPointOf(sites, i), &DrawVertex::positionMm), zSign,
                             gapMm);
  }

  /// Records which vertices the model itself hides from a decal's projection.
  struct Shadow {
    std::once_flag isComputed;
    std::vector<bool> isOccluded;  ///< One flag for each vertex.
  };

  std::unique_ptr<const Shape> shape_;
  std::optional<BakeTimeData> bakeData_;
  mutable std::array<Shadow, 2> shadows_;  ///< For +Z and -Z.
};

/// Gives the mesh its map UVs. Returns true if they are the model's own, or false if an atlas was
/// generated.
bool layOutMaps(WorkMesh& mesh, const MeshConfig& config, Names& notes) {
  if (config.keepUvs) {
    const std::optional<std::string> problem = adoptUvs(mesh);
    if (!problem) return true;
    notes.push_back(fmt::format(
        "The model {}, so the maps lie on a new atlas. Images that you paint for it follow the "
        "atlas too.",
        *problem));
  }
  makeAtlas(mesh);
  return false;
}

/// Adds a note if the model has untextured materials of several colours. By default they all take
/// the felt's colour, which may surprise the user.
void noteUnusedColors(const Model& model, const MeshConfig& config, Names& notes) {
  // In this mode, only images and vertex colours tint the felt; constant (`plain`) colours do not.
  if (config.dye != MeshDye::painted) return;
  std::optional<Vector3f> previousColor;
  for (const std::uint32_t index : model.materialOf) {
    const ModelMaterial& material = model.materials[index];
    if (material.source != ColorSource::plain || material.isBare ||
        contains(config.bare, material.name))
      continue;
    if (previousColor && *previousColor != material.color) {
      notes.emplace_back(
          "The model has plain materials of several colours, which all take felt.color. To keep "
          "their own colours, set mesh.dye=all.");
      return;
    }
    previousColor = material.color;
  }
}

/// Returns the flow map, an image of combing directions, or an empty image if there is none.
FloatImage flowOf(const MeshConfig& config, const MeshServices& services) {
  constexpr int kMaxFlowSide = 1024;
  const ImagePath& image = config.flowImage;
  if (image.path.empty()) return {};
  return services.images.decode(image, ImageUse::data, kMaxFlowSide);
}

}  // namespace

PreparedMesh prepareMesh(const Model& model, const MeshConfig& config,
                         const MeshServices& services) {
  const Vector3f comb = unitOrZero(Vector3d(config.comb.data()).cast<float>());
  if (comb == Vector3f::Zero())
    throw inputError("mesh.comb is a direction, so it cannot be 0, 0, 0");
  // `marked` is the model with the materials of its bare parts flagged as having no felt.
  const std::optional<Model> split = splitOffBareParts(model, config.bare);
  const Model& marked = split ? *split : model;
  const FloatImage flow = flowOf(config, services);
  PreparedMesh prepared;
  WorkMesh work = repairModel(marked, config.smoothDeg);
  noteUnusedColors(marked, config, prepared.notes);
  const bool hasModelUvs = layOutMaps(work, config, prepared.notes);
  // Subdivide long edges, so that per-vertex data has enough resolution.
  refine(work);
  cutAlphaMasks(work, marked, services, prepared.notes);
  BakeTimeData bakeData{Paint(marked, work, config, services), {}, {}};
  const Topology topology(work);
  const auto mesh = std::make_shared<DrawMesh>(buildDrawMesh(work, topology));
  mesh->hasModelUvs = hasModelUvs;

  bakeData.seams =
      makeMeshSeams(work, topology, *mesh, config.seams, maxSeamDistanceOf(mesh->boxMm()));
  if (!bakeData.seams && (config.seams.materials || config.seams.uvs || config.seams.creaseDeg > 0))
    prepared.notes.emplace_back(
        "The model has no edges that match mesh.seams, so it has no seams.");
  std::vector<std::uint32_t> bodyOf;
  for (const WorkVertex& vertex : work.vertices) bodyOf.push_back(vertex.body);
  // Free the intermediate mesh before the next steps allocate.
  work = {};
  combMesh(*mesh, topology, comb, flow);
  auto shape = std::make_unique<Shape>(mesh);
  // `occlusion` is the strength of the ambient occlusion, where 0 turns it off.
  bakeData.openness = config.occlusion > 0 ? measureOpenness(*shape, topology, bodyOf)
                                           : std::vector<float>(mesh->vertices.size(), 1);
  for (float& openness : bakeData.openness)
    openness = mix(1.0F, openness, static_cast<float>(config.occlusion));

  prepared.surface = std::make_unique<MeshSurface>(std::move(shape), std::move(bakeData));
  prepared.mesh = mesh;
  return prepared;
}

std::unique_ptr<Surface> makeMeshSurface(std::shared_ptr<const DrawMesh> mesh) {
  return std::make_unique<MeshSurface>(std::make_unique<Shape>(std::move(mesh)), std::nullopt);
}

}  // namespace feltbake
