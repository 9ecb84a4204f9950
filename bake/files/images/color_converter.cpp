#include "images/color_converter.hpp"

#include <lcms2.h>

#include <Eigen/LU>

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;
constexpr int kCurveEntries = 65536;  ///< One entry for each 16-bit sample value.
/// Samples are clamped to this magnitude, so that sums of them stay finite.
constexpr float kMaxSample = 1e7F;

Vector3d xyzFromChromaticity(const Chromaticity& c) {
  return {c[0], c[1], 1 - c[0] - c[1]};
}

/// Returns the XYZ colour that has chromaticity `c` and a luminance of 1.
Vector3d whitePointXyz(const Chromaticity& c) {
  return xyzFromChromaticity(c) / c[1];
}

Matrix3d xyzFromRgb(const Primaries& p) {
  Matrix3d axes;
  axes << xyzFromChromaticity(p.red), xyzFromChromaticity(p.green), xyzFromChromaticity(p.blue);
  return axes * (axes.inverse() * whitePointXyz(p.white)).asDiagonal();
}

/// Returns the matrix from XYZ to linear BT.709, with a Bradford adaptation from `white` to D65.
Matrix3d bt709FromXyz(const Vector3d& white) {
  const Matrix3d coneResponse{
      {0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}};
  const Vector3d gains = (coneResponse * whitePointXyz(kD65)).cwiseQuotient(coneResponse * white);
  return xyzFromRgb(kBt709).inverse() * coneResponse.inverse() * gains.asDiagonal() * coneResponse;
}

Matrix3d bt709From(const Primaries& p) {
  // A file that stores XYZ declares the equal-energy white only to scale its axes, so its colours
  // must not be adapted.
  const bool isXyz = p.red == Chromaticity{1, 0} && p.green == Chromaticity{0, 1};
  return bt709FromXyz(whitePointXyz(isXyz ? kD65 : p.white)) * xyzFromRgb(p);
}

/// Returns the rows of `matrix`, or nothing if it is too close to the identity to change an 8-bit
/// colour. The many ICC profiles of sRGB give such matrices.
std::optional<std::array<std::array<float, 3>, 3>> unlessIdentity(const Matrix3d& matrix) {
  if (!matrix.allFinite() || matrix.cwiseAbs().maxCoeff() > 1e3)
    throw inputError("its primaries do not define a valid colour space; save it as sRGB");
  if ((matrix - Matrix3d::Identity()).cwiseAbs().maxCoeff() < 1e-3) return std::nullopt;
  std::array<std::array<float, 3>, 3> rows{};
  for (int i = 0; i < 9; ++i) rows[i / 3][i % 3] = static_cast<float>(matrix(i / 3, i % 3));
  return rows;
}

template <class Curve>
std::vector<float> tabulate(const Curve& curve) {
  std::vector<float> table(kCurveEntries);
  for (int i = 0; i < kCurveEntries; ++i)
    table[i] = static_cast<float>(curve(i / (kCurveEntries - 1.0)));
  return table;
}

const std::vector<float>& srgbCurve() {
  static const std::vector<float> table = tabulate([](double v) { return linearFromSrgb(v); });
  return table;
}

std::uint16_t toUint16(float sample) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): the value is never negative, and speed matters
  return static_cast<std::uint16_t>(clamp01(sample) * (kCurveEntries - 1) + 0.5F);
}

/// Converts a CIE 1976 L*a*b* pixel, encoded as ColorModel describes, to XYZ in place. The result
/// is relative to the white point's X, Y and Z.
void xyzFromLab(float* pixel) {
  const float y = (pixel[0] * 100 + 16) / 116;
  const std::array<float, 3> roots = {y + (pixel[1] * 255 - 128) / 500, y,
                                      y - (pixel[2] * 255 - 128) / 200};
  constexpr float kKnee = 6.0F / 29;  // The CIE curve is linear below this value.
  for (int c = 0; c < 3; ++c) {
    const float t = roots[c];
    pixel[c] = t > kKnee ? t * t * t : 3 * kKnee * kKnee * (t - 4.0F / 29);
  }
}

}  // namespace

ColorConverter::ColorConverter(const ImageHeader& header, ImageUse use)
    : header_(header), use_(use) {
  // A data image, such as a mask, keeps its samples unchanged.
  if (use == ImageUse::data) return;
  // `matrix_` converts linear colours to BT.709, and `curves_` holds a lookup table for each
  // channel from samples to linear light. Either is left empty if it would change nothing.
  if (header.model == ColorModel::lab) {
    const Vector3d white = whitePointXyz(header.labWhite);
    matrix_ = unlessIdentity(bt709FromXyz(white) * white.asDiagonal());
    return;
  }
  // A gamma of 0 selects the sRGB curve, and a gamma of 1 needs no curve.
  if (header.gamma == 0) {
    curves_.fill(srgbCurve());
  } else if (header.gamma != 1) {
    curves_.fill(tabulate([&](double v) { return portable::pow(v, header.gamma); }));
  }
  if (header.primaries && header.model == ColorModel::rgb)
    matrix_ = unlessIdentity(bt709From(*header.primaries));
  if (!header.profile.empty()) useProfile();
}

/// Sets up the conversion from the image's ICC profile, which overrides its gamma and primaries.
void ColorConverter::useProfile() {
  using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
  const auto damagedProfile = [] {
    return inputError("its ICC profile is damaged; save it again as sRGB");
  };
  const Profile owner(cmsOpenProfileFromMem(header_.profile.data(),
                                            static_cast<cmsUInt32Number>(header_.profile.size())),
                      cmsCloseProfile);
  cmsHPROFILE profile = owner.get();
  if (profile == nullptr) throw damagedProfile();
  const cmsColorSpaceSignature space = cmsGetColorSpace(profile);
  const bool isCmyk = header_.model == ColorModel::cmyk;
  const bool isGrey = header_.model == ColorModel::grey && space == cmsSigGrayData;
  // Programs that convert an image often keep the original's profile, so a profile for another
  // colour model is ignored.
  if (!isGrey && space != (isCmyk ? cmsSigCmykData : cmsSigRgbData)) return;
  matrix_.reset();

  // A profile that is only curves and a matrix is applied here, in floating point.
  if (!isCmyk && cmsIsMatrixShaper(profile) != 0 && cmsGetPCS(profile) == cmsSigXYZData &&
      cmsIsCLUT(profile, INTENT_PERCEPTUAL, LCMS_USED_AS_INPUT) == 0) {
    constexpr std::array kCurves = {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag};
    constexpr std::array kAxes = {cmsSigRedColorantTag, cmsSigGreenColorantTag,
                                  cmsSigBlueColorantTag};
    Matrix3d axes;
    for (int c = 0; c < 3; ++c) {
      const auto* curve =
          static_cast<cmsToneCurve*>(cmsReadTag(profile, isGrey ? cmsSigGrayTRCTag : kCurves[c]));
      const auto* axis = static_cast<cmsCIEXYZ*>(cmsReadTag(profile, kAxes[c]));
      if (curve == nullptr || (axis == nullptr && !isGrey)) throw damagedProfile();
      if (!isGrey) axes.col(c) << axis->X, axis->Y, axis->Z;
      curves_[c].clear();
      if (cmsIsToneCurveLinear(curve) != 0) continue;
      curves_[c] =
          tabulate([&](double v) { return cmsEvalToneCurveFloat(curve, static_cast<float>(v)); });
    }
    if (!isGrey) matrix_ = unlessIdentity(bt709FromXyz({cmsD50X, cmsD50Y, cmsD50Z}) * axes);
    return;
  }
  // Any other profile needs a Little CMS transform, `transform_`, which converts to 16-bit sRGB.
  const Profile srgb(cmsCreate_sRGBProfile(), cmsCloseProfile);
  const cmsUInt32Number layout = isCmyk ? TYPE_CMYK_16 : isGrey ? TYPE_GRAY_16 : TYPE_RGB_16;
  // Design programs use this intent and these flags to show printed colours on a screen.
  cmsHTRANSFORM transform =
      cmsCreateTransform(profile, layout, srgb.get(), TYPE_RGB_16, INTENT_RELATIVE_COLORIMETRIC,
                         cmsFLAGS_BLACKPOINTCOMPENSATION | cmsFLAGS_HIGHRESPRECALC);
  if (transform == nullptr) throw damagedProfile();
  transform_ = {transform, cmsDeleteTransform};
  transformInput_.resize(static_cast<std::size_t>(header_.width) * T_CHANNELS(layout));
  transformOutput_.resize(static_cast<std::size_t>(header_.width) * 3);
  curves_.fill(srgbCurve());
}

/// Converts one row to three colour channels and straight alpha. The transfer curves and the matrix
/// have yet to be applied to the result.
void ColorConverter::unpack(std::span<const float> samples, std::span<float> rgba) {
  const ColorModel model = header_.model;
  const int colors = channelsOf(model);
  const int transformChannels = static_cast<int>(transformInput_.size()) / header_.width;
  for (int x = 0; x < header_.width; ++x) {
    const float* in = &samples[static_cast<std::size_t>(x) * header_.channels];
    float* out = &rgba[4 * x];
    const float alpha = out[3] = header_.alphaChannel >= 0 ? clamp01(in[header_.alphaChannel]) : 1;
    std::array<float, 4> color{};
    for (int c = 0; c < std::max(colors, 3); ++c) {
      // Floating-point files from renderers may contain NaNs, and infinities where the sun is.
      const float sample = in[colors == 1 ? 0 : c];
      color[c] = sample > -kMaxSample ? std::min(sample, kMaxSample) : 0;
      if (header_.isPremultiplied && alpha > 0) color[c] /= alpha;
    }
    for (int c = 0; c < transformChannels; ++c)
      transformInput_[x * transformChannels + c] = toUint16(color[c]);
    // CMYK is converted naively here. If there is a profile, its transform overwrites the result.
    for (int c = 0; c < 3; ++c)
      out[c] = model == ColorModel::cmyk ? (1 - color[c]) * (1 - color[3]) : color[c];
    if (model != ColorModel::lab) continue;
    if (use_ == ImageUse::color) {
      xyzFromLab(out);
    } else {
      // A Lab image that is read as data gives its lightness as grey.
      out[1] = out[2] = out[0];
    }
  }
  if (!transform_) return;
  cmsDoTransform(transform_.get(), transformInput_.data(), transformOutput_.data(), header_.width);
  for (std::size_t i = 0; i < transformOutput_.size(); ++i)
    rgba[i / 3 * 4 + i % 3] = static_cast<float>(transformOutput_[i]) / (kCurveEntries - 1);
}

void ColorConverter::convert(std::span<const float> samples, std::span<float> rgba) {
  unpack(samples, rgba);
  for (std::size_t i = 0; i < rgba.size(); i += 4) {
    float* pixel = &rgba[i];
    std::array<float, 3> linear{};
    for (int c = 0; c < 3 && pixel[3] > 0; ++c)
      linear[c] = curves_[c].empty() ? pixel[c] : curves_[c][toUint16(pixel[c])];
    for (int c = 0; c < 3; ++c) {
      float value = linear[c];
      if (matrix_) {
        const std::array<float, 3>& row = (*matrix_)[c];
        value = row[0] * linear[0] + row[1] * linear[1] + row[2] * linear[2];
      }
      pixel[c] = value > 0 ? std::min(value, kMaxSample) * pixel[3] : 0;
    }
  }
}

}  // namespace feltbake
