// Samples the user's images on the surface, and composites the decals.
//
// A Print is one placed copy of a decal. Bleed is the small random offset at which a site samples
// it, which makes ink look soaked in. A Pyramid is an image's mip levels. A control image sets the
// felt's colour, density or height.
#include "artwork/artwork.hpp"

#include "artwork/ink.hpp"
#include "base/portable_math.hpp"

namespace feltbake {
namespace {

/// Returns the distance from site `i` to the line through the print's centre along its normal. This
/// is a lower bound on the distance within the print, whether that is wrapped or projected.
double distanceFromAxisMm(const PrintFrame& print, const Sites& sites, int i) {
  const Vector3d offset = vectorAt(sites.positionMm, i) - print.centreMm;
  return std::sqrt(square(dot(offset, print.right)) + square(dot(offset, print.up)));
}

/// A bounding sphere around consecutive sites of a batch, which lets a print skip distant sites.
struct SiteGroup {
  static constexpr int kSites = 16;
  int middle = 0;       // The index of the site at the sphere's centre.
  double radiusMm = 0;  ///< The radius, which includes the maximum ink bleed.
};

std::array<SiteGroup, kBatch / SiteGroup::kSites> groupsOf(const Sites& sites,
                                                           const Batch2& bleedMm) {
  std::array<SiteGroup, kBatch / SiteGroup::kSites> groups;
  for (int first = 0; first < kBatch; first += SiteGroup::kSites) {
    const int middle = first + SiteGroup::kSites / 2;
    float squared = 0;
    float bleed = 0;
    for (int i = first; i < first + SiteGroup::kSites; ++i) {
      float sum = 0;
      for (const Batch& axis : sites.positionMm) sum += square(axis[i] - axis[middle]);
      squared = std::max(squared, sum);
      bleed = std::max(bleed, std::abs(bleedMm[0][i]) + std::abs(bleedMm[1][i]));
    }
    groups[first / SiteGroup::kSites] = {middle, std::sqrt(squared) + bleed};
  }
  return groups;
}

/// Returns the smallest mip level that is at least three quarters of `widthTexels` wide.
const FloatImage& levelFor(const std::vector<FloatImage>& pyramid, double widthTexels) {
  std::size_t level = 0;
  while (level + 1 < pyramid.size() && pyramid[level + 1].width >= 0.75 * widthTexels) ++level;
  return pyramid[level];
}

/// Samples `image` bilinearly, clamping to its edges.
std::array<float, 4> sampleClamped(const FloatImage& image, const Uv& uv) {
  const double x = uv[0] * image.width;
  const double y = uv[1] * image.height;
  const Uv inner = {std::clamp(x, 0.5, image.width - 0.5) / image.width,
                    std::clamp(y, 0.5, image.height - 0.5) / image.height};
  return image.sample(Mapping::tile, inner);
}

}  // namespace

Artwork::Artwork(const Config& config, const Surface& surface, const ImageSource& images)
    : surface_(surface), images_(loadArtworkImages(config, surface, images)) {
  for (std::size_t i = 0; i < config.decals.size(); ++i) {
    const Decal decal = asPrinted(config.decals[i], images_.shapes[i]);
    const auto color = decal.color ? std::optional(linearFromSrgb(*decal.color)) : std::nullopt;
    for (const PrintFrame& frame : surface.placeDecal(decal))
      prints_.push_back({decal, color, images_.decals[i], frame});
  }
}

Batch4 Artwork::sampleControl(const Pyramid& pyramid, const Sites& sites, double texelMm) const {
  Batch4 values{};
  if (!pyramid) return values;
  const FloatImage& image = levelFor(*pyramid, surface_.layout().widthMm / texelMm);
  for (int i = 0; i < kBatch; ++i) {
    const std::array<float, 4> pixel =
        image.sample(surface_.layout().mapping, surface_.layout().uvAt(sites, i));
    for (int c = 0; c < 4; ++c) values[c][i] = clamp01(pixel[c]);
  }
  return values;
}

/// Samples a control image as a grey factor from 0 to 1, in which transparency counts as white.
Batch Artwork::sampleScale(const Pyramid& pyramid, const Sites& sites, double texelMm) const {
  const Batch4 pixels = sampleControl(pyramid, sites, texelMm);
  Batch scale;
  for (int i = 0; i < kBatch; ++i) {
    scale[i] = (pixels[0][i] + pixels[1][i] + pixels[2][i]) / 3 + (1 - pixels[3][i]);
  }
  return scale;
}

Batch4 Artwork::feltColor(const Sites& sites, double texelMm) const {
  return sampleControl(images_.color, sites, texelMm);
}

Batch Artwork::densityScale(const Sites& sites, double texelMm) const {
  return sampleScale(images_.density, sites, texelMm);
}

Batch Artwork::heightScale(const Sites& sites, double texelMm) const {
  return sampleScale(images_.height, sites, texelMm);
}

double Artwork::minDistanceMm(const Print& print, const Sites& sites, int i) const {
  if (surface_.facts.periodMm == 0) return distanceFromAxisMm(print.frame, sites, i);
  const Uv offset = surface_.offsetInPrintMm(print.frame, sites, i);
  return std::sqrt(square(offset[0]) + square(offset[1]));
}

Ink Artwork::ink(const Sites& sites, const Batch2& bleedMm, double texelMm) const {
  Ink ink;
  for (Batch& transmittance : ink.transmittance) transmittance.fill(1);
  if (prints_.empty()) return ink;
  const auto groups = groupsOf(sites, bleedMm);
  for (const Print& print : prints_) {
    const std::vector<FloatImage>& pyramid = *print.mips;
    const double widthMm = print.decal.widthMm;
    const double heightMm = widthMm * pyramid[0].height / pyramid[0].width;
    const double boundingRadiusMm = std::sqrt(square(widthMm) + square(heightMm)) / 2 + texelMm;
    const FloatImage& image = levelFor(pyramid, widthMm / texelMm);
    // Ink in the `dye` blend mode multiplies the felt's colour, where other ink covers it.
    const bool isDye = print.decal.blend == InkBlend::dye;
    for (int i = 0; i < kBatch; ++i) {
      if (const SiteGroup& group = groups[i / SiteGroup::kSites];
          i % SiteGroup::kSites == 0 &&
          minDistanceMm(print, sites, group.middle) > boundingRadiusMm + group.radiusMm) {
        i += SiteGroup::kSites - 1;
        continue;
      }
      const Uv offset = surface_.offsetInPrintMm(print.frame, sites, i);
      const double x = offset[0] + bleedMm[0][i];
      const double y = offset[1] + bleedMm[1][i];
      // This is the antialiased coverage of the decal's rectangle.
      const double inside = clamp01((widthMm / 2 - std::abs(x)) / texelMm + 0.5) *
                            clamp01((heightMm / 2 - std::abs(y)) / texelMm + 0.5);
      if (inside == 0) continue;
      const std::array<float, 4> pixel =
          sampleClamped(image, {0.5 + x / widthMm, 0.5 - y / heightMm});
      const auto weight = static_cast<float>(inside * print.decal.opacity);
      const float alpha = pixel[3] * weight;
      if (alpha == 0) continue;
      float minTransmitted = 1;
      for (int c = 0; c < 3; ++c) {
        const float color =
            print.color ? (*print.color)[c] * alpha : std::min(pixel[c] * weight, alpha);
        // Real ink is never pure black or white, so it starts at kDarkestInk and spans kInkRange.
        const float transmitted = isDye ? mix(1 - alpha + color, 1.0F, kDarkestInk) : 1 - alpha;
        const float added = isDye ? 0 : kDarkestInk * alpha + kInkRange * color;
        ink.color[c][i] = ink.color[c][i] * transmitted + added;
        ink.transmittance[c][i] *= transmitted;
        minTransmitted = std::min(minTransmitted, transmitted);
      }
      ink.coverage[i] = 1 - (1 - ink.coverage[i]) * minTransmitted;
    }
  }
  return ink;
}

}  // namespace feltbake
