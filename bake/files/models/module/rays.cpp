// Embree picks its kernels by CPU, and their triangle tests round differently. So it is given only
// padded boxes to cull with, and our own test decides each hit: the same one on every CPU.
#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include "models/ray_caster.hpp"
#include "surface/mesh/shape.hpp"

namespace feltbake {
namespace {

using namespace meshing;

/// Of the model's size: a hundred times what either test can be out by.
constexpr float kPadding = 2e-5F;

/// That of the ray which this thread is casting.
thread_local const RayFilter* currentFilter = nullptr;

class Scene {
 public:
  explicit Scene(const DrawMesh& mesh)
      : mesh_(mesh),
        paddingMm_(kPadding * mesh.boxMm().longestSide()),
        device_(rtcNewDevice(nullptr), rtcReleaseDevice),
        scene_(device_ ? rtcNewScene(device_.get()) : nullptr, rtcReleaseScene) {
    if (!scene_) throw ioError("Embree cannot start");
    rtcSetSceneFlags(scene_.get(), RTC_SCENE_FLAG_ROBUST);
    RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_USER);
    rtcSetGeometryUserPrimitiveCount(geometry, static_cast<unsigned>(mesh.triangles.size()));
    rtcSetGeometryUserData(geometry, this);
    rtcSetGeometryBoundsFunction(geometry, bound, nullptr);
    rtcSetGeometryOccludedFunction(geometry, block);
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(scene_.get(), geometry);
    rtcReleaseGeometry(geometry);
    rtcCommitScene(scene_.get());
    if (const RTCError error = rtcGetDeviceError(device_.get()); error != RTC_ERROR_NONE)
      throw ioError("Embree failed with error {}", static_cast<int>(error));
  }

  [[nodiscard]] bool isBlocked(Vec3 from, Vec3 way, const RayFilter& filter) const {
    currentFilter = &filter;
    RTCRay ray{from.x, from.y, from.z, 0, way.x, way.y, way.z, 0, kFar, kNone, 0, 0};
#if RTC_VERSION_MAJOR >= 4
    rtcOccluded1(scene_.get(), &ray);
#else
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcOccluded1(scene_.get(), &context, &ray);
#endif
    return ray.tfar < 0;
  }

 private:
  [[nodiscard]] std::array<Vec3, 3> cornersMm(unsigned triangle) const {
    return cornersOf(mesh_.vertices, mesh_.triangles[triangle], &DrawVertex::positionMm);
  }
  [[nodiscard]] Box boxMm(unsigned triangle, float paddings) const {
    const Box box = boxOf(cornersMm(triangle));
    const Vec3 pad = Vec3{1, 1, 1} * (paddings * paddingMm_);
    return {box.low - pad, box.high + pad};
  }

  static void bound(const RTCBoundsFunctionArguments* args) {
    const auto [low, high] =
        static_cast<const Scene*>(args->geometryUserPtr)->boxMm(args->primID, 2);
    *args->bounds_o = {low.x, low.y, low.z, 0, high.x, high.y, high.z, 0};
  }

  static void block(const RTCOccludedFunctionNArguments* args) {
    if (!(*currentFilter)(args->primID)) return;
    const Scene& scene = *static_cast<const Scene*>(args->geometryUserPtr);
    RTCRay& ray = *reinterpret_cast<RTCRay*>(args->ray);
    const Vec3 from = {ray.org_x, ray.org_y, ray.org_z};
    const Vec3 way = {ray.dir_x, ray.dir_y, ray.dir_z};
    const float distanceMm = rayMeets(from, way, scene.cornersMm(args->primID));
    // Rounding can put a grazing hit outside the box, where only some kernels would have asked.
    if (distanceMm > 0 &&
        scene.boxMm(args->primID, 1).squaredDistanceTo(from + way * distanceMm) == 0)
      ray.tfar = -std::numeric_limits<float>::infinity();
  }

  const DrawMesh& mesh_;
  float paddingMm_;
  std::unique_ptr<RTCDeviceTy, void (*)(RTCDevice)> device_;
  std::unique_ptr<RTCSceneTy, void (*)(RTCScene)> scene_;
};

}  // namespace

void feltbakeCastRays(const DrawMesh& mesh, RayTest& test) {
  test = [scene = std::make_shared<Scene>(mesh)](Vec3 originMm, Vec3 direction,
                                                 const RayFilter& filter) {
    return scene->isBlocked(originMm, direction, filter);
  };
}

}  // namespace feltbake
