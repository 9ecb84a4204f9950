// Text, shaped by Raqm (HarfBuzz and FriBiDi) and filled by FreeType. Outlines are not hinted and
// all of it is integer or portable arithmetic, so the pixels are the same on every machine.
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

#include "base/text.hpp"
#include "images/built_in_font.hpp"
#include "images/text/arc.hpp"
#include "images/text/flat_outline.hpp"
#include "images/text/spacing.hpp"
#include "images/user_image.hpp"

namespace feltbake {
namespace {

/// Layout is in 64ths of a pixel at this size.
constexpr int kEmPixels = 512;
constexpr double kEm = 64.0 * kEmPixels;
/// A bent outline's straight steps, which are too short to see.
constexpr double kLongestStep = kEm / 64;
constexpr int kLongestSide = 4096;
/// Colour fonts mark a glyph's size with an outline of one or two points, which draws nothing.
constexpr int kFewestPoints = 3;
constexpr FT_Int32 kLoadFlags = FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP;

struct Glyph {
  unsigned index;
  FT_Pos x, y;
  std::size_t letter;
  std::array<float, 4> ink = {0, 0, 0, 1};  ///< linear, with straight alpha
};

/// A character with its accents, or a ligature: what is spaced and turned as one.
struct Letter {
  std::size_t line;
  FT_Pos left, right;     ///< of its advance
  bool isJoined = false;  ///< whether its ink meets a neighbour's
};

/// What FreeType's spans are drawn on, and with.
struct Brush {
  FloatImage picture;
  std::array<float, 4> ink{};
  bool isLayered = false;

  void paint(int x, int y, float coverage) {
    float& alpha = picture.at(x, y, 3);
    // Black letters add up, so that no seam shows where they join.
    if (!isLayered) {
      alpha = std::min(alpha + coverage, 1.0F);
      return;
    }
    const float share = coverage * ink[3];
    for (int c = 0; c < 3; ++c) picture.at(x, y, c) += (ink[c] - picture.at(x, y, c)) * share;
    alpha += (1 - alpha) * share;
  }
};

Error unreadColorFont(std::string_view subject) {
  return inputError(
      "{} a colour font of bitmaps, SVG or gradients (COLR version 1), and only colour fonts of "
      "flat layers (COLR version 0) are drawn; print it from a PNG or an SVG",
      subject);
}

class Typesetter {
 public:
  Typesetter(ByteView font, double weight, double letterSpacing)
      : spacing_(std::lround(letterSpacing * kEm)) {
    FT_Library library = nullptr;
    if (FT_Init_FreeType(&library) != 0) throw ioError("cannot start FreeType");
    library_.reset(library);
    const bool isFont =
        FT_New_Memory_Face(library, font.data(), static_cast<FT_Long>(font.size()), 0, &face_) == 0;
    if (isFont && FT_HAS_COLOR(face_) && !FT_IS_SCALABLE(face_)) throw unreadColorFont("this is");
    if (!isFont || !FT_IS_SCALABLE(face_) || FT_Set_Pixel_Sizes(face_, 0, kEmPixels) != 0)
      throw inputError("not a TrueType or OpenType font with outlines");
    chooseInstance(weight);
    capHeight_ = measureCapitals();
  }

  /// Centred on x = 0, under the lines before it.
  void addLine(const std::string& line) {
    const FT_Pos y = -linesAbove_++ * FT_MulFix(face_->height, face_->size->metrics.y_scale);
    if (line.empty()) return;
    const std::unique_ptr<raqm_t, decltype(&raqm_destroy)> layout(raqm_create(), raqm_destroy);
    for (const std::string& feature : spacing_ != 0 ? featuresForSpacing(line) : Names())
      raqm_add_font_feature(layout.get(), feature.c_str(), -1);
    // The language is named, since the locale's would choose other forms of some letters.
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
        letters_.push_back({lines_.size() - 1, x, x});
      letters_.back().right = x + shaped[i].x_advance;
      const std::string character = characterAt(line, shaped[i].cluster);
      if (shaped[i].index == 0) {
        throw inputError("the font has no \"{}\"; set the decal's font to a file that has",
                         character);
      }
      const Glyph glyph{shaped[i].index, x + shaped[i].x_offset, y + shaped[i].y_offset,
                        letters_.size() - 1};
      if (addLayers(glyph)) continue;
      if (isUndrawnColor(glyph, shaped[i].x_advance > 0 && !isSpace(character)))
        throw unreadColorFont(fmt::format("\"{}\" is in", character));
      glyphs_.push_back(glyph);
    }
  }

  /// After the last line.
  void bend(double arcDeg) {
    // Less would not show, and its radius would swamp the letters' own digits.
    constexpr double kMinArcDeg = 0.01;
    if (std::abs(arcDeg) < kMinArcDeg || lines_.empty()) return;
    findJoins();
    arc_.emplace(lines_, capHeight_, arcDeg);
  }

  DrawnText draw(int neededWidth) {
    const FT_BBox box = inkBox();
    const auto width = static_cast<double>(box.xMax - box.xMin);
    const auto height = static_cast<double>(box.yMax - box.yMin);
    constexpr double kEndless = 1e6;
    const auto [columns, rows] =
        shrunkSize(width * kEndless, height * kEndless, neededWidth, kLongestSide);
    const FT_Matrix scale{std::lround(columns * 64 / width * 65536), 0, 0,
                          std::lround(rows * 64 / height * 65536)};
    Brush brush{FloatImage(columns, rows, 4), {}, hasLayers_};
    FT_Raster_Params raster{};
    raster.flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP;
    raster.clip_box = {0, 0, columns, rows};
    raster.user = &brush;
    raster.gray_spans = [](int y, int count, const FT_Span* spans, void* user) {
      Brush& with = *static_cast<Brush*>(user);
      for (const FT_Span& span : std::span(spans, count)) {
        for (int x = span.x; x < span.x + span.len; ++x)
          with.paint(x, with.picture.height - 1 - y, static_cast<float>(span.coverage) / 255);
      }
    };
    for (const Glyph& glyph : glyphs_) {
      brush.ink = glyph.ink;
      FT_Outline outline = loadBent(glyph);
      FT_Outline_Translate(&outline, -box.xMin, -box.yMin);
      FT_Outline_Transform(&outline, &scale);
      if (FT_Outline_Render(library_.get(), &outline, &raster) != 0)
        throw inputError("cannot draw one of the font's letters");
    }
    const double middle = (lines_.front().baseline + capHeight_ + lines_.back().baseline) / 2;
    const double rise = static_cast<double>(box.yMin + box.yMax) / 2 - middle;
    // The picture's sides are whole pixels, so heights are measured against its own.
    const double tallness = 1.0 * rows / columns;
    return {std::move(brush.picture),
            {tallness, tallness * capHeight_ / height, tallness * rise / height}};
  }

 private:
  /// The height of its H, since many fonts state none, or a wrong one.
  double measureCapitals() {
    constexpr double kUsualCapHeight = 0.7 * kEm;
    const FT_UInt index = FT_Get_Char_Index(face_, 'H');
    if (index != 0 && FT_Load_Glyph(face_, index, kLoadFlags) == 0 &&
        face_->glyph->outline.n_points >= kFewestPoints && face_->glyph->metrics.horiBearingY > 0)
      return static_cast<double>(face_->glyph->metrics.horiBearingY);
    const auto* stated = static_cast<const TT_OS2*>(FT_Get_Sfnt_Table(face_, FT_SFNT_OS2));
    const bool isStated = stated != nullptr && stated->version >= 2 && stated->sCapHeight > 0;
    return isStated ? kEm * stated->sCapHeight / face_->units_per_EM : kUsualCapHeight;
  }

  /// The letter spacing to the left of each glyph. There is none within a letter, within a word of
  /// a joined script, or for what takes no room, such as a mark of direction.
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

  /// By their ink, so that a handwriting font's joins are found as well as Arabic's.
  void findJoins() {
    constexpr FT_Pos kRowHeight = 2 * static_cast<FT_Pos>(kLongestStep);
    constexpr FT_Pos kHairline = kRowHeight / 8;
    using RightEdge = std::map<FT_Pos, FT_Pos>;  // by row
    RightEdge before;
    std::size_t previous = 0;
    for (auto glyph = glyphs_.begin(); glyph != glyphs_.end();) {
      const std::size_t letter = glyph->letter;
      if (letters_[letter].line != letters_[previous].line) before.clear();
      RightEdge own;
      for (; glyph != glyphs_.end() && glyph->letter == letter; ++glyph) {
        FlatOutline outline(*load(*glyph), kLongestStep);
        for (const FT_Vector& point : outline.points()) {
          const FT_Pos row = point.y / kRowHeight;
          FT_Pos& right = own.try_emplace(row, point.x).first->second;
          right = std::max(right, point.x);
          if (const auto edge = before.find(row);
              edge != before.end() && point.x <= edge->second + kHairline)
            letters_[letter].isJoined = letters_[previous].isJoined = true;
        }
      }
      if (own.empty()) continue;
      before = std::move(own);
      previous = letter;
    }
  }

  /// A variable font's default may be any master, such as Thin. Regular is what a browser shows.
  void chooseInstance(double weight) {
    constexpr double kOne = 65536;
    constexpr double kRegular = 400;
    constexpr double kNormalWidth = 100;
    FT_MM_Var* found = nullptr;
    if (FT_HAS_MULTIPLE_MASTERS(face_)) FT_Get_MM_Var(face_, &found);
    const std::shared_ptr<FT_MM_Var> owner(
        found, [&](FT_MM_Var* axes) { FT_Done_MM_Var(library_.get(), axes); });
    std::vector<FT_Fixed> place;
    bool hasWeight = false;
    for (unsigned i = 0; found != nullptr && i < found->num_axis; ++i) {
      const FT_Var_Axis& axis = found->axis[i];
      const double low = static_cast<double>(axis.minimum) / kOne;
      const double high = static_cast<double>(axis.maximum) / kOne;
      // Apple's older fonts measure both from 1, which is their default.
      const bool isCssScale = high > 10;
      double value = static_cast<double>(axis.def) / kOne;
      if (axis.tag == FT_MAKE_TAG('w', 'd', 't', 'h') && isCssScale) value = kNormalWidth;
      if (axis.tag == FT_MAKE_TAG('w', 'g', 'h', 't')) {
        hasWeight = true;
        if (weight != 0 && (weight < low || weight > high))
          throw inputError("weight is {}; this font's go from {} to {}", weight, low, high);
        value = weight != 0 ? weight : isCssScale ? kRegular : value;
      }
      place.push_back(std::lround(std::max(low, std::min(value, high)) * kOne));
    }
    if (!place.empty() && FT_Set_Var_Design_Coordinates(face_, found->num_axis, place.data()) != 0)
      throw inputError("the font is damaged");
    const auto* metrics = static_cast<const TT_OS2*>(FT_Get_Sfnt_Table(face_, FT_SFNT_OS2));
    const double ownWeight = metrics != nullptr ? metrics->usWeightClass : kRegular;
    if (!hasWeight && weight != 0 && weight != ownWeight) {
      throw inputError(
          "weight is {}, and this font has only {}; set the decal's font to a variable font, or "
          "leave weight out",
          weight, ownWeight);
    }
  }

  static std::string characterAt(const std::string& line, std::size_t start) {
    std::size_t end = start + 1;
    while (end < line.size() && (line[end] & 0xc0) == 0x80) ++end;
    return line.substr(std::min(start, line.size()), end - start);
  }

  static bool isSpace(const std::string& character) {
    return (character >= "\u2000" && character <= "\u200a") ||
           contains({" ", "\u00a0", "\u202f", "\u205f", "\u3000"}, character);
  }

  /// Adds a colour glyph's flat layers, in the font's first palette. False if it has none.
  bool addLayers(const Glyph& glyph) {
    FT_Palette_Data palettes{};
    FT_Color* palette = nullptr;
    if (FT_Palette_Data_Get(face_, &palettes) != 0 || FT_Palette_Select(face_, 0, &palette) != 0)
      return false;
    const std::size_t before = glyphs_.size();
    FT_LayerIterator layers{};
    Glyph layer = glyph;
    for (FT_UInt entry = 0;
         FT_Get_Color_Glyph_Layer(face_, glyph.index, &layer.index, &entry, &layers) != 0;) {
      layer.ink = glyph.ink;  // an entry outside the palette is the text's own colour
      if (entry < palettes.num_palette_entries) {
        const FT_Color& c = palette[entry];
        const LinearColor light = linearFromSrgb({c.red / 255.0, c.green / 255.0, c.blue / 255.0});
        layer.ink = {light[0], light[1], light[2], static_cast<float>(c.alpha) / 255};
      }
      glyphs_.push_back(layer);
      hasLayers_ = true;
    }
    return glyphs_.size() > before;
  }

  /// Whether a glyph with no layers has its picture in some other colour table.
  bool isUndrawnColor(const Glyph& glyph, bool shouldHaveInk) {
    FT_OpaquePaint paint{};
    if (FT_Get_Color_Glyph_Paint(face_, glyph.index, FT_COLOR_NO_ROOT_TRANSFORM, &paint) != 0)
      return true;
    const auto has = [&](FT_ULong table) {
      FT_ULong length = 0;
      return FT_Load_Sfnt_Table(face_, table, 0, nullptr, &length) == 0;
    };
    return shouldHaveInk &&
           (FT_HAS_COLOR(face_) || has(FT_MAKE_TAG('S', 'V', 'G', ' ')) ||
            has(FT_MAKE_TAG('s', 'b', 'i', 'x')) || has(FT_MAKE_TAG('C', 'O', 'L', 'R'))) &&
           load(glyph)->n_points < kFewestPoints;
  }

  FT_Outline* load(const Glyph& glyph) {
    if (FT_Load_Glyph(face_, glyph.index, kLoadFlags) != 0) throw inputError("the font is damaged");
    FT_Outline_Translate(&face_->glyph->outline, glyph.x, glyph.y);
    return &face_->glyph->outline;
  }

  /// On the arc, if there is one, until the next glyph is loaded. A letter is turned whole, and so
  /// keeps its shape; but a joined one is bent, or its joins would open.
  FT_Outline loadBent(const Glyph& glyph) {
    if (!arc_) return *load(glyph);
    const TextArc arc = *arc_;
    const Letter& letter = letters_[glyph.letter];
    const double middleX = static_cast<double>(letter.left + letter.right) / 2;
    bent_ = FlatOutline(*load(glyph), kLongestStep);
    for (FT_Vector& point : bent_.points()) {
      const TextPoint from{static_cast<double>(point.x), static_cast<double>(point.y)};
      const TextPoint to = arc.place(from, lines_[letter.line], letter.isJoined ? from.x : middleX);
      point = {std::lround(to.x), std::lround(to.y)};
    }
    return bent_.view();
  }

  FT_BBox inkBox() {
    FT_BBox all{INT_MAX, INT_MAX, INT_MIN, INT_MIN};
    for (const Glyph& glyph : glyphs_) {
      FT_Outline outline = loadBent(glyph);
      FT_BBox box{};
      if (outline.n_points == 0 || FT_Outline_Get_BBox(&outline, &box) != 0) continue;
      all = {std::min(all.xMin, box.xMin), std::min(all.yMin, box.yMin),
             std::max(all.xMax, box.xMax), std::max(all.yMax, box.yMax)};
    }
    if (all.xMax <= all.xMin || all.yMax <= all.yMin) throw inputError("the text prints nothing");
    return all;
  }

  std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)> library_{nullptr, FT_Done_FreeType};
  FT_Face face_ = nullptr;  ///< goes with the library
  FT_Pos spacing_;
  double capHeight_ = 0;
  std::vector<Glyph> glyphs_;
  std::vector<Letter> letters_;
  std::vector<TextLine> lines_;  ///< but for empty ones
  bool hasLayers_ = false;
  FT_Pos linesAbove_ = 0;
  std::optional<TextArc> arc_;
  FlatOutline bent_;
};

}  // namespace

void feltbakeDrawLettering(const Lettering& lettering, const ByteView& font, int width,
                           DrawnText& drawn) {
  Typesetter typesetter(font.empty() ? builtInFont() : font, lettering.weight,
                        lettering.letterSpacing);
  for (std::string line : split(lettering.text, '\n')) {
    std::erase(line, '\r');
    std::replace(line.begin(), line.end(), '\t', ' ');
    typesetter.addLine(line);
  }
  typesetter.bend(lettering.arcDeg);
  drawn = typesetter.draw(width);
}

}  // namespace feltbake
