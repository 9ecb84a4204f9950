#include "surface/mesh/mesh_surface.hpp"

#include "surface/mesh/bare_parts.hpp"
#include "surface/mesh/paint.hpp"
#include "surface/mesh/parts.hpp"

namespace feltbake {
namespace {

using namespace meshing;

/// Past the edge of any print.
constexpr Uv kOffThePrintMm = {1e9, 1e9};
/// Of the model's size: a surface that is nearer than this to a site does not hide it.
constexpr float kHidingGap = 2e-3F;

double seamReachOf(const Box& boxMm) {
  return std::ceil(1.5 * boxMm.longestSide());
}

/// What only a bake in progress knows.
struct Dressing {
  Paint paint;
  std::vector<float> openness;  ///< by vertex
  std::unique_ptr<Seams> seams;
};

SurfaceFacts factsOf(const Shape& shape) {
  const Vector3f size = shape.boxMm().size();
  const double sizeMm = shape.boxMm().longestSide();
  // This and the radius keep within the ranges that a manifest allows.
  const double mapSideMm = std::clamp(shape.mapSideMm(), 1.0, 10000.0);
  return {.mapping = Mapping::mesh,
          .summary =
              fmt::format("a model of {:.1f} x {:.1f} x {:.1f} mm", size.x(), size.y(), size.z()),
          .sizeMm = sizeMm,
          .areaMm2 = shape.areaMm2(),
          .seamReachMm = std::max<double>(seamReachOf(shape.boxMm()), kNoSeamMm),
          .mapSizeMm = {mapSideMm, mapSideMm},
          .radiusMm = std::clamp(sizeMm / 2, 1.0, 1000.0)};
}

class MeshSurface : public Surface, Layout {
 public:
  MeshSurface(std::unique_ptr<const Shape> shape, std::optional<Dressing> dressing)
      : Surface(factsOf(*shape)),
        Layout(Mapping::mesh, shape->mapSideMm()),
        shape_(std::move(shape)),
        dressing_(std::move(dressing)) {}

  [[nodiscard]] std::unique_ptr<TexelGrid> grid(int width) const override {
    return makeMeshGrid(*shape_, width);
  }
  [[nodiscard]] const Seams* seams() const override {
    return dressing_ ? dressing_->seams.get() : nullptr;
  }
  [[nodiscard]] const Layout& layout() const override { return *this; }

  [[nodiscard]] std::optional<OwnLook> ownLook(const Sites& sites, double texelMm) const override {
    if (!dressing_) return std::nullopt;
    OwnLook look{};
    dressing_->paint.apply(*shape_, sites, texelMm, look);
    const std::vector<float>& open = dressing_->openness;
    for (int i = 0; i < kBatch; ++i) {
      const Place place = placeOf(sites, i);
      const auto [a, b, c] = shape_->mesh().triangles[place.triangle];
      look.openness[i] = clamp01(blend(std::array{open[a], open[b], open[c]}, place.weights));
      const Vector3f lay =
          tangentToward(shape_->at(place, &DrawVertex::lay), vector3fAt(sites.normal, i));
      look.lay[0][i] = dot(lay, vector3fAt(sites.east, i));
      look.lay[1][i] = dot(lay, vector3fAt(sites.north, i));
    }
    return look;
  }

  [[nodiscard]] Uv uvAt(const Sites& sites, int i) const override {
    const Vector2f uv = shape_->at(placeOf(sites, i), &DrawVertex::uv);
    return {uv.x(), uv.y()};
  }
  [[nodiscard]] SurfaceFrame frameAt(const Uv& uv) const override {
    const Place place = shape_->nearestToUv({static_cast<float>(uv[0]), static_cast<float>(uv[1])});
    const Vector3f normal = shape_->normalAt(place);
    return {shape_->at(place, &DrawVertex::positionMm).cast<double>(), normal.cast<double>(),
            tangentToward(shape_->at(place, &DrawVertex::east), normal).cast<double>()};
  }

  /// Each print is thrown along Z from a face of the box.
  [[nodiscard]] std::vector<PrintFrame> placeDecal(const Decal& decal) const override {
    const auto [sin, cos] = portable::sinCos(decal.angleDeg * kRadiansPerDegree);
    std::vector<PrintFrame> prints;
    for (const double way : {1.0, -1.0}) {
      if (decal.panel == (way > 0 ? PanelChoice::back : PanelChoice::front)) continue;
      prints.push_back({{way * decal.xMm, decal.yMm, way * shape_->boxMm().high.z()},
                        {0, 0, way},
                        {way * cos, sin, 0},
                        {-way * sin, cos, 0}});
    }
    return prints;
  }

  [[nodiscard]] Uv offsetInPrintMm(const PrintFrame& print, const Sites& sites,
                                   int i) const override {
    if (!isSeen(sites, i, print.normal[2] > 0 ? 1 : -1)) return kOffThePrintMm;
    const Vector3d offset =
        (vector3fAt(sites.positionMm, i) - print.centreMm.cast<float>()).cast<double>();
    return {dot(offset, print.right), dot(offset, print.up)};
  }

  [[nodiscard]] Vector3d randomPointMm(Random& random) const override {
    const Place place = shape_->placeFrom({random.uniform(), random.uniform(), random.uniform()});
    return shape_->at(place, &DrawVertex::positionMm).cast<double>();
  }

  [[nodiscard]] Sites sitesNear(std::span<const Vector3d> pointsMm) const override {
    Sites sites;
    Place place;
    for (int i = 0; i < kBatch; ++i) {
      if (i < std::ssize(pointsMm))
        place = shape_->nearestTo(pointsMm[i].cast<float>(), place.triangle);
      shape_->setSite(place, sites, i);
    }
    return sites;
  }

  [[nodiscard]] Vector3d standOffMm(const Vector3d& pointMm, double heightMm) const override {
    const Place place = shape_->nearestTo(pointMm.cast<float>());
    return (shape_->at(place, &DrawVertex::positionMm) +
            shape_->normalAt(place) * static_cast<float>(heightMm))
        .cast<double>();
  }

 private:
  /// From far along Z, `way` being 1 or -1. Only a triangle at a shadow's edge needs a ray a site.
  [[nodiscard]] bool isSeen(const Sites& sites, int i, float way) const {
    if (sites.normal[2][i] * way <= 0) return false;
    const float gapMm = kHidingGap * shape_->boxMm().longestSide();
    Shadow& shadow = shadows_[way > 0 ? 0 : 1];
    std::call_once(shadow.isCast, [&] {
      for (const DrawVertex& vertex : shape_->mesh().vertices)
        shadow.hides.push_back(shape_->isHidden(vertex.positionMm, way, gapMm));
    });
    const auto [a, b, c] = shape_->mesh().triangles[sites.triangle[i]];
    if (shadow.hides[a] == shadow.hides[b] && shadow.hides[a] == shadow.hides[c])
      return !shadow.hides[a];
    return !shape_->isHidden(shape_->at(placeOf(sites, i), &DrawVertex::positionMm), way, gapMm);
  }

  struct Shadow {
    std::once_flag isCast;
    std::vector<bool> hides;  ///< each vertex
  };

  std::unique_ptr<const Shape> shape_;
  std::optional<Dressing> dressing_;
  mutable std::array<Shadow, 2> shadows_;
};

/// Whether the maps lie on the model's own UVs.
bool layOutMaps(WorkMesh& mesh, const MeshConfig& config, Names& notes) {
  if (config.keepUvs) {
    const std::optional<std::string> fault = adoptUvs(mesh);
    if (!fault) return true;
    notes.push_back(fmt::format(
        "The model {}, so the maps lie on a new atlas. Images that you paint for it follow the "
        "atlas too.",
        *fault));
  }
  makeAtlas(mesh);
  return false;
}

/// Plain materials take the felt's colour by default, which is a surprise if the model has several.
void noteUnusedColors(const Model& model, const MeshConfig& config, Names& notes) {
  if (config.dye != MeshDye::painted) return;
  std::optional<Vector3f> seen;
  for (const std::uint32_t index : model.materialOf) {
    const ModelMaterial& material = model.materials[index];
    if (material.source != ColorSource::plain || material.isBare ||
        contains(config.bare, material.name))
      continue;
    if (seen && *seen != material.color) {
      notes.emplace_back(
          "The model has plain materials of several colours, which all take felt.color. To keep "
          "their own colours, set mesh.dye=all.");
      return;
    }
    seen = material.color;
  }
}

FloatImage flowOf(const MeshConfig& config, const MeshServices& services) {
  constexpr int kLongestFlowSide = 1024;
  const ImagePath& image = config.flowImage;
  if (image.path.empty()) return {};
  return services.images.decode(image, ImageUse::data, kLongestFlowSide);
}

}  // namespace

PreparedMesh prepareMesh(const Model& model, const MeshConfig& config,
                         const MeshServices& services) {
  const Vector3f comb = unitOrZero(Vector3d(config.comb.data()).cast<float>());
  if (comb == Vector3f::Zero())
    throw inputError("mesh.comb is a direction, so it cannot be 0, 0, 0");
  const std::optional<Model> split = splitOffBareParts(model, config.bare);
  const Model& marked = split ? *split : model;
  const FloatImage flow = flowOf(config, services);
  PreparedMesh prepared;
  WorkMesh work = repairModel(marked, config.smoothDeg);
  noteUnusedColors(marked, config, prepared.notes);
  const bool hasModelUvs = layOutMaps(work, config, prepared.notes);
  refine(work);
  cutAlphaMasks(work, marked, services, prepared.notes);
  Dressing dressing{Paint(marked, work, config, services), {}, {}};
  const Topology topology(work);
  const auto mesh = std::make_shared<DrawMesh>(frameVertices(work, topology));
  mesh->hasModelUvs = hasModelUvs;

  dressing.seams = makeMeshSeams(work, topology, *mesh, config.seams, seamReachOf(mesh->boxMm()));
  if (!dressing.seams && (config.seams.materials || config.seams.uvs || config.seams.creaseDeg > 0))
    prepared.notes.emplace_back("The model has no edge of the kinds in mesh.seams, so no seams.");
  std::vector<std::uint32_t> bodyOf;
  for (const WorkVertex& vertex : work.vertices) bodyOf.push_back(vertex.body);
  work = {};
  combMesh(*mesh, topology, comb, flow);
  auto shape = std::make_unique<Shape>(mesh);
  dressing.openness = config.occlusion > 0 ? measureOpenness(*shape, topology, bodyOf)
                                           : std::vector<float>(mesh->vertices.size(), 1);
  for (float& open : dressing.openness)
    open = mix(1.0F, open, static_cast<float>(config.occlusion));

  prepared.surface = std::make_unique<MeshSurface>(std::move(shape), std::move(dressing));
  prepared.mesh = mesh;
  return prepared;
}

std::unique_ptr<Surface> makeMeshSurface(std::shared_ptr<const DrawMesh> mesh) {
  return std::make_unique<MeshSurface>(std::make_unique<Shape>(std::move(mesh)), std::nullopt);
}

}  // namespace feltbake
