// Renders a decal's text. Raqm (HarfBuzz and FriBiDi) shapes it and FreeType rasterises it.
// Outlines are not hinted, and all arithmetic is integer or portable, so the pixels are the same on
// every machine. A decal is an image or a text that is printed on the felt.
#include <ft2build.h>
#include <raqm.h>
#include FT_FREETYPE_H
#include FT_BBOX_H
#include FT_COLOR_H
#include FT_MULTIPLE_MASTERS_H
#include FT_OUTLINE_H
#include FT_TRUETYPE_TABLES_H

#include <climits>
#include <cmath>
#include <map>
#include <optional>

#include "base/resources.hpp"
#include "base/text.hpp"
#include "images/text/arc.hpp"
#include "images/text/flat_outline.hpp"
#include "images/text/spacing.hpp"
#include "images/user_image.hpp"

namespace feltbake {
namespace {

/// Text is laid out at this font size, in FreeType's 26.6 fixed-point units (1/64 of a pixel).
constexpr int kEmPixels = 512;
constexpr double kUnitsPerPixel = 64;
constexpr double kEm = kUnitsPerPixel * kEmPixels;
/// The value 1 in FreeType's 16.16 fixed-point format.
constexpr double kFixedOne = 65536;
/// Bent outlines are flattened into segments of at most this length, which is too short to see.
constexpr double kMaxSegmentLength = kEm / 64;
constexpr int kMaxImageSide = 4096;  ///< The limit on the rendered image's width and height.
/// An outline with fewer points draws nothing. Colour fonts use outlines of one or two points to
/// mark a glyph's size.
constexpr int kMinOutlinePoints = 3;
constexpr FT_Int32 kLoadFlags = FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP;

struct Glyph {
  unsigned index;                             ///< The glyph's index in the font.
  FT_Pos x, y;                                ///< The glyph's origin, in 26.6 units, with y up.
  std::size_t cluster;                        ///< An index into the typesetter's clusters.
  std::array<float, 4> color = {0, 0, 0, 1};  ///< Linear RGB, with straight alpha.
};

/// A character with its accents, or a ligature. A cluster is spaced and rotated as one unit.
struct Cluster {
  std::size_t line;
  FT_Pos left, right;     ///< The start and end of the cluster's advance along x.
  bool isJoined = false;  ///< Whether the cluster's outline touches a neighbour's.
};

/// The image that FreeType's spans are drawn into, and the current colour.
struct Canvas {
  FloatImage image;
  std::array<float, 4> color{};
  bool isLayered = false;  ///< Whether the text has colour layers, which are alpha-blended.

  void paint(int x, int y, float coverage) {
    float& alpha = image.at(x, y, 3);
    // For plain black text, coverage is added, so that no seam shows where two letters join.
    if (!isLayered) {
      alpha = std::min(alpha + coverage, 1.0F);
      return;
    }
    const float opacity = coverage * color[3];
    for (int c = 0; c < 3; ++c) image.at(x, y, c) += (color[c] - image.at(x, y, c)) * opacity;
    alpha += (1 - alpha) * opacity;
  }
};

/// Returns the error for an unsupported kind of colour font. `subject` starts the sentence.
Error unsupportedColorFont(std::string_view subject) {
  return inputError(
      "{} a colour font of bitmaps, SVG or gradients (COLR version 1), and only colour fonts of "
      "flat layers (COLR version 0) are supported; use a PNG or an SVG image instead",
      subject);
}

/// Lays out lines of text, optionally bends them into an arc, and rasterises them.
class Typesetter {
 public:
  /// `weight` is on the CSS scale, or 0 for regular. `letterSpacing` is in ems.
  Typesetter(ByteView font, double weight, double letterSpacing)
      : spacing_(std::lround(letterSpacing * kEm)) {
    FT_Library library = nullptr;
    if (FT_Init_FreeType(&library) != 0) throw ioError("cannot start FreeType");
    library_.reset(library);
    const bool isFont =
        FT_New_Memory_Face(library, font.data(), static_cast<FT_Long>(font.size()), 0, &face_) == 0;
    if (isFont && FT_HAS_COLOR(face_) && !FT_IS_SCALABLE(face_))
      throw unsupportedColorFont("this is");
    if (!isFont || !FT_IS_SCALABLE(face_) || FT_Set_Pixel_Sizes(face_, 0, kEmPixels) != 0)
      throw inputError("not a TrueType or OpenType font with outlines");
    setVariationAxes(weight);
    capHeight_ = measureCapHeight();
  }

  /// Shapes a line and adds it below the previous lines, centred on x = 0.
  void addLine(const std::string& line) {
    // Each baseline lies one line height, as the font declares it, below the previous one.
    const FT_Pos y = -lineCount_++ * FT_MulFix(face_->height, face_->size->metrics.y_scale);
    if (line.empty()) return;
    const std::unique_ptr<raqm_t, decltype(&raqm_destroy)> layout(raqm_create(), raqm_destroy);
    for (const std::string& feature : spacing_ != 0 ? featuresForSpacing(line) : Names())
      raqm_add_font_feature(layout.get(), feature.c_str(), -1);
    // The language is set to "und" (undetermined). Otherwise it would come from the locale, which
    // would change the forms of some letters.
    if (!raqm_set_text_utf8(layout.get(), line.data(), line.size()) ||
        !raqm_set_freetype_face(layout.get(), face_) ||
        !raqm_set_freetype_load_flags(layout.get(), kLoadFlags) ||
        !raqm_set_language(layout.get(), "und", 0, line.size()) || !raqm_layout(layout.get())) {
      throw inputError("cannot lay out the text");
    }
    std::size_t count = 0;
    const raqm_glyph_t* shaped = raqm_get_glyphs(layout.get(), &count);
    const std::vector<FT_Pos> gaps = gapsBefore({shaped, count}, line);
    FT_Pos length = 0;
    for (std::size_t i = 0; i < count; ++i) length += gaps[i] + shaped[i].x_advance;
    lines_.push_back({static_cast<double>(y), static_cast<double>(length)});
    FT_Pos x = -length / 2;
    for (std::size_t i = 0; i < count; x += shaped[i++].x_advance) {
      x += gaps[i];
      if (i == 0 || shaped[i].cluster != shaped[i - 1].cluster)
        clusters_.push_back({lines_.size() - 1, x, x});
      clusters_.back().right = x + shaped[i].x_advance;
      const std::string character = characterAt(line, shaped[i].cluster);
      // Glyph 0 is the font's placeholder for a missing character.
      if (shaped[i].index == 0) {
        throw inputError(
            "the font has no \"{}\"; set the decal's font to a font file that has this character",
            character);
      }
      const Glyph glyph{shaped[i].index, x + shaped[i].x_offset, y + shaped[i].y_offset,
                        clusters_.size() - 1};
      if (addLayers(glyph)) continue;
      if (isUnsupportedColorGlyph(glyph, shaped[i].x_advance > 0 && !isSpace(character)))
        throw unsupportedColorFont(fmt::format("\"{}\" is in", character));
      glyphs_.push_back(glyph);
    }
  }

  /// Bends the text into an arc. Call it after the last addLine().
  void bend(double arcDeg) {
    // A smaller angle would be invisible, and its huge radius would cost the coordinates their
    // floating-point precision.
    constexpr double kMinArcDeg = 0.01;
    if (std::abs(arcDeg) < kMinArcDeg || lines_.empty()) return;
    findJoins();
    arc_.emplace(lines_, capHeight_, arcDeg);
  }

  /// Rasterises the text, cropped to the bounding box of its outlines. `neededWidth` is in pixels.
  DrawnText draw(int neededWidth) {
    const FT_BBox box = boundingBox();
    const auto width = static_cast<double>(box.xMax - box.xMin);
    const auto height = static_cast<double>(box.yMax - box.yMin);
    // shrunkSize() never enlarges an image, but outlines can be drawn at any size, so it is given a
    // huge image of the same aspect ratio.
    constexpr double kHugeScale = 1e6;
    const auto [columns, rows] =
        shrunkSize(width * kHugeScale, height * kHugeScale, neededWidth, kMaxImageSide);
    const FT_Matrix scale{std::lround(columns * kUnitsPerPixel / width * kFixedOne), 0, 0,
                          std::lround(rows * kUnitsPerPixel / height * kFixedOne)};
    Canvas canvas{FloatImage(columns, rows, 4), {}, hasLayers_};
    FT_Raster_Params raster{};
    raster.flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP;
    raster.clip_box = {0, 0, columns, rows};
    raster.user = &canvas;
    raster.gray_spans = [](int y, int count, const FT_Span* spans, void* user) {
      Canvas& target = *static_cast<Canvas*>(user);
      for (const FT_Span& span : std::span(spans, count)) {
        for (int x = span.x; x < span.x + span.len; ++x)
          target.paint(x, target.image.height - 1 - y, static_cast<float>(span.coverage) / 255);
      }
    };
    for (const Glyph& glyph : glyphs_) {
      canvas.color = glyph.color;
      FT_Outline outline = loadBent(glyph);
      FT_Outline_Translate(&outline, -box.xMin, -box.yMin);
      FT_Outline_Transform(&outline, &scale);
      if (FT_Outline_Render(library_.get(), &outline, &raster) != 0)
        throw inputError("cannot draw one of the font's letters");
    }
    // The text's nominal centre is halfway between the top of the first line's capitals and the
    // last baseline.
    const double nominalCentreY =
        (lines_.front().baseline + capHeight_ + lines_.back().baseline) / 2;
    const double centreOffsetY = static_cast<double>(box.yMin + box.yMax) / 2 - nominalCentreY;
    // The image's size is rounded to whole pixels, so the heights are scaled by the image's aspect
    // ratio and not by the bounding box's.
    const double heightPerWidth = 1.0 * rows / columns;
    // The three numbers are the image's height, the cap height, and the height of the image's
    // centre above the nominal centre, all as fractions of the image's width.
    return {std::move(canvas.image),
            {heightPerWidth, heightPerWidth * capHeight_ / height,
             heightPerWidth * centreOffsetY / height}};
  }

 private:
  /// Returns the cap height. It is measured from the letter H if possible, because many fonts
  /// declare no cap height or a wrong one.
  double measureCapHeight() {
    constexpr double kDefaultCapHeight = 0.7 * kEm;
    const FT_UInt index = FT_Get_Char_Index(face_, 'H');
    if (index != 0 && FT_Load_Glyph(face_, index, kLoadFlags) == 0 &&
        face_->glyph->outline.n_points >= kMinOutlinePoints &&
        face_->glyph->metrics.horiBearingY > 0)
      return static_cast<double>(face_->glyph->metrics.horiBearingY);
    const auto* os2Table = static_cast<const TT_OS2*>(FT_Get_Sfnt_Table(face_, FT_SFNT_OS2));
    const bool isDeclared =
        os2Table != nullptr && os2Table->version >= 2 && os2Table->sCapHeight > 0;
    return isDeclared ? kEm * os2Table->sCapHeight / face_->units_per_EM : kDefaultCapHeight;
  }

  /// Returns the letter spacing to the left of each glyph. No spacing is added within a cluster,
  /// within a word of a joined script, or for a zero-width character such as a direction mark.
  [[nodiscard]] std::vector<FT_Pos> gapsBefore(std::span<const raqm_glyph_t> shaped,
                                               const std::string& line) const {
    std::vector<FT_Pos> gaps(shaped.size());
    std::optional<bool> wasJoined;
    for (std::size_t first = 0, end = 0; first < shaped.size(); first = end) {
      FT_Pos advance = 0;
      for (; end < shaped.size() && shaped[end].cluster == shaped[first].cluster; ++end)
        advance += shaped[end].x_advance;
      if (advance == 0) continue;
      const bool isJoined = startsInJoinedScript(characterAt(line, shaped[first].cluster));
      if (wasJoined.has_value() && !(*wasJoined && isJoined)) gaps[first] = spacing_;
      wasJoined = isJoined;
    }
    return gaps;
  }

  /// Marks the clusters that touch a neighbour. The outlines are compared in horizontal bands,
  /// which finds the joins of a handwriting font as well as those of Arabic.
  void findJoins() {
    constexpr FT_Pos kBandHeight = 2 * static_cast<FT_Pos>(kMaxSegmentLength);
    constexpr FT_Pos kTouchTolerance = kBandHeight / 8;
    using RightEdge = std::map<FT_Pos, FT_Pos>;  // The largest x in each horizontal band.
    RightEdge previousEdge;
    std::size_t previous = 0;
    for (auto glyph = glyphs_.begin(); glyph != glyphs_.end();) {
      const std::size_t cluster = glyph->cluster;
      if (clusters_[cluster].line != clusters_[previous].line) previousEdge.clear();
      RightEdge currentEdge;
      for (; glyph != glyphs_.end() && glyph->cluster == cluster; ++glyph) {
        FlatOutline outline(*load(*glyph), kMaxSegmentLength);
        for (const FT_Vector& point : outline.points()) {
          const FT_Pos band = point.y / kBandHeight;
          FT_Pos& right = currentEdge.try_emplace(band, point.x).first->second;
          right = std::max(right, point.x);
          if (const auto edge = previousEdge.find(band);
              edge != previousEdge.end() && point.x <= edge->second + kTouchTolerance)
            clusters_[cluster].isJoined = clusters_[previous].isJoined = true;
        }
      }
      if (currentEdge.empty()) continue;
      previousEdge = std::move(currentEdge);
      previous = cluster;
    }
  }

  /// Sets a variable font's axes to normal width and to `weight`, where 0 means regular. This
  /// matches browsers; the font's own default may be any master, such as Thin.
  void setVariationAxes(double weight) {
    constexpr double kRegularWeight = 400;
    constexpr double kNormalWidth = 100;
    FT_MM_Var* variations = nullptr;
    if (FT_HAS_MULTIPLE_MASTERS(face_)) FT_Get_MM_Var(face_, &variations);
    const std::shared_ptr<FT_MM_Var> owner(
        variations, [&](FT_MM_Var* axes) { FT_Done_MM_Var(library_.get(), axes); });
    std::vector<FT_Fixed> coordinates;
    bool hasWeight = false;
    for (unsigned i = 0; variations != nullptr && i < variations->num_axis; ++i) {
      const FT_Var_Axis& axis = variations->axis[i];
      const double low = static_cast<double>(axis.minimum) / kFixedOne;
      const double high = static_cast<double>(axis.maximum) / kFixedOne;
      // Apple's older fonts do not use the CSS scales for weight and width, but scales on which 1
      // is the default.
      const bool isCssScale = high > 10;
      double value = static_cast<double>(axis.def) / kFixedOne;
      if (axis.tag == FT_MAKE_TAG('w', 'd', 't', 'h') && isCssScale) value = kNormalWidth;
      if (axis.tag == FT_MAKE_TAG('w', 'g', 'h', 't')) {
        hasWeight = true;
        if (weight != 0 && (weight < low || weight > high))
          throw inputError("weight is {}; this font's weights go from {} to {}", weight, low, high);
        value = weight != 0 ? weight : isCssScale ? kRegularWeight : value;
      }
      coordinates.push_back(std::lround(std::max(low, std::min(value, high)) * kFixedOne));
    }
    if (!coordinates.empty() &&
        FT_Set_Var_Design_Coordinates(face_, variations->num_axis, coordinates.data()) != 0)
      throw inputError("the font is damaged");
    const auto* metrics = static_cast<const TT_OS2*>(FT_Get_Sfnt_Table(face_, FT_SFNT_OS2));
    const double fontWeight = metrics != nullptr ? metrics->usWeightClass : kRegularWeight;
    if (!hasWeight && weight != 0 && weight != fontWeight) {
      throw inputError(
          "weight is {}, and this font has only {}; set the decal's font to a variable font, or "
          "leave weight out",
          weight, fontWeight);
    }
  }

  /// Returns the UTF-8 character that starts at byte `start`.
  static std::string characterAt(const std::string& line, std::size_t start) {
    std::size_t end = start + 1;
    // Skip the continuation bytes, whose top two bits are 10.
    while (end < line.size() && (line[end] & 0xc0) == 0x80) ++end;
    return line.substr(std::min(start, line.size()), end - start);
  }

  static bool isSpace(const std::string& character) {
    return (character >= "\u2000" && character <= "\u200a") ||
           contains({" ", "\u00a0", "\u202f", "\u205f", "\u3000"}, character);
  }

  /// Adds the layers of a COLR version 0 glyph, coloured from the font's first palette. Returns
  /// false if the glyph has no layers.
  bool addLayers(const Glyph& glyph) {
    FT_Palette_Data palettes{};
    FT_Color* palette = nullptr;
    if (FT_Palette_Data_Get(face_, &palettes) != 0 || FT_Palette_Select(face_, 0, &palette) != 0)
      return false;
    const std::size_t oldCount = glyphs_.size();
    FT_LayerIterator layers{};
    Glyph layer = glyph;
    for (FT_UInt entry = 0;
         FT_Get_Color_Glyph_Layer(face_, glyph.index, &layer.index, &entry, &layers) != 0;) {
      layer.color = glyph.color;  // An entry outside the palette means the text's own colour.
      if (entry < palettes.num_palette_entries) {
        const FT_Color& c = palette[entry];
        const LinearColor linear = linearFromSrgb({c.red / 255.0, c.green / 255.0, c.blue / 255.0});
        layer.color = {linear[0], linear[1], linear[2], static_cast<float>(c.alpha) / 255};
      }
      glyphs_.push_back(layer);
      hasLayers_ = true;
    }
    return glyphs_.size() > oldCount;
  }

  /// Returns whether a glyph without COLR version 0 layers is defined in a colour table that is not
  /// supported.
  bool isUnsupportedColorGlyph(const Glyph& glyph, bool shouldBeVisible) {
    FT_OpaquePaint paint{};
    if (FT_Get_Color_Glyph_Paint(face_, glyph.index, FT_COLOR_NO_ROOT_TRANSFORM, &paint) != 0)
      return true;
    const auto hasTable = [&](FT_ULong table) {
      FT_ULong length = 0;
      return FT_Load_Sfnt_Table(face_, table, 0, nullptr, &length) == 0;
    };
    return shouldBeVisible &&
           (FT_HAS_COLOR(face_) || hasTable(FT_MAKE_TAG('S', 'V', 'G', ' ')) ||
            hasTable(FT_MAKE_TAG('s', 'b', 'i', 'x')) ||
            hasTable(FT_MAKE_TAG('C', 'O', 'L', 'R'))) &&
           load(glyph)->n_points < kMinOutlinePoints;
  }

  FT_Outline* load(const Glyph& glyph) {
    if (FT_Load_Glyph(face_, glyph.index, kLoadFlags) != 0) throw inputError("the font is damaged");
    FT_Outline_Translate(&face_->glyph->outline, glyph.x, glyph.y);
    return &face_->glyph->outline;
  }

  /// Returns the glyph's outline, placed on the arc if there is one. The outline is valid until the
  /// next glyph is loaded. A separate cluster is rotated rigidly, so it keeps its shape. A joined
  /// cluster is bent, because otherwise its joins would open.
  FT_Outline loadBent(const Glyph& glyph) {
    if (!arc_) return *load(glyph);
    const TextArc arc = *arc_;
    const Cluster& cluster = clusters_[glyph.cluster];
    const double middleX = static_cast<double>(cluster.left + cluster.right) / 2;
    bent_ = FlatOutline(*load(glyph), kMaxSegmentLength);
    for (FT_Vector& point : bent_.points()) {
      const TextPoint from{static_cast<double>(point.x), static_cast<double>(point.y)};
      const TextPoint to =
          arc.bendPoint(from, lines_[cluster.line], cluster.isJoined ? from.x : middleX);
      point = {std::lround(to.x), std::lround(to.y)};
    }
    return bent_.view();
  }

  /// Returns the bounding box of all the outlines, after bending.
  FT_BBox boundingBox() {
    FT_BBox bounds{INT_MAX, INT_MAX, INT_MIN, INT_MIN};
    for (const Glyph& glyph : glyphs_) {
      FT_Outline outline = loadBent(glyph);
      FT_BBox box{};
      if (outline.n_points == 0 || FT_Outline_Get_BBox(&outline, &box) != 0) continue;
      bounds = {std::min(bounds.xMin, box.xMin), std::min(bounds.yMin, box.yMin),
                std::max(bounds.xMax, box.xMax), std::max(bounds.yMax, box.yMax)};
    }
    if (bounds.xMax <= bounds.xMin || bounds.yMax <= bounds.yMin)
      throw inputError("the text prints nothing");
    return bounds;
  }

  std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)> library_{nullptr, FT_Done_FreeType};
  FT_Face face_ = nullptr;  ///< Owned by `library_`.
  FT_Pos spacing_;          ///< The extra space between clusters, in 26.6 units.
  double capHeight_ = 0;    ///< The height of a capital letter, in 26.6 units.
  std::vector<Glyph> glyphs_;
  std::vector<Cluster> clusters_;
  std::vector<TextLine> lines_;  ///< The lines that are not empty.
  bool hasLayers_ = false;
  FT_Pos lineCount_ = 0;  ///< The number of lines so far, including empty ones.
  std::optional<TextArc> arc_;
  FlatOutline bent_;  ///< The storage for the result of loadBent().
};

}  // namespace

/// This is the module's entry point. A Lettering is a decal's text with its style. `width` is in
/// pixels, and an empty `font` selects the built-in one.
void feltbakeDrawLettering(const Lettering& lettering, const ByteView& font, int width,
                           DrawnText& drawn) {
  Typesetter typesetter(font.empty() ? asBytes(letteringFontResources()[0].content) : font,
                        lettering.weight, lettering.letterSpacing);
  for (std::string line : split(lettering.text, '\n')) {
    std::erase(line, '\r');
    std::replace(line.begin(), line.end(), '\t', ' ');
    typesetter.addLine(line);
  }
  typesetter.bend(lettering.arcDeg);
  drawn = typesetter.draw(width);
}

}  // namespace feltbake
