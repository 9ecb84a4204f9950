// Text, shaped by Raqm (HarfBuzz and FriBiDi) and filled by FreeType. Outlines are not hinted and
// all of it is integer arithmetic, so the pixels are the same on every machine.
#include <ft2build.h>
#include <raqm.h>
#include FT_FREETYPE_H
#include FT_BBOX_H
#include FT_OUTLINE_H

#include <climits>
#include <cmath>

#include "base/text.hpp"
#include "image/built_in_font.hpp"
#include "image/user_image.hpp"

namespace feltbake {
namespace {

/// Layout is in 64ths of a pixel at this size.
constexpr int kEmPixels = 512;
constexpr int kLongestSide = 4096;
constexpr FT_Int32 kLoadFlags = FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP;

struct Glyph {
  unsigned index;
  FT_Pos x, y;
};

class Typesetter {
 public:
  explicit Typesetter(ByteView font) {
    FT_Library library = nullptr;
    if (FT_Init_FreeType(&library) != 0) throw ioError("cannot start FreeType");
    library_.reset(library);
    if (FT_New_Memory_Face(library, font.data(), static_cast<FT_Long>(font.size()), 0, &face_) !=
            0 ||
        !FT_IS_SCALABLE(face_) || FT_Set_Pixel_Sizes(face_, 0, kEmPixels) != 0) {
      throw inputError("not a TrueType or OpenType font with outlines");
    }
  }

  /// Centred on x = 0, under the lines before it.
  void addLine(const std::string& line) {
    const FT_Pos y = -lines_++ * FT_MulFix(face_->height, face_->size->metrics.y_scale);
    if (line.empty()) return;
    const std::unique_ptr<raqm_t, decltype(&raqm_destroy)> layout(raqm_create(), raqm_destroy);
    // The language is named, since the locale's would choose other forms of some letters.
    if (!raqm_set_text_utf8(layout.get(), line.data(), line.size()) ||
        !raqm_set_freetype_face(layout.get(), face_) ||
        !raqm_set_freetype_load_flags(layout.get(), kLoadFlags) ||
        !raqm_set_language(layout.get(), "und", 0, line.size()) || !raqm_layout(layout.get())) {
      throw inputError("cannot lay out the text");
    }
    std::size_t count = 0;
    const raqm_glyph_t* shaped = raqm_get_glyphs(layout.get(), &count);
    FT_Pos x = 0;
    for (std::size_t i = 0; i < count; ++i) x -= shaped[i].x_advance;
    x /= 2;
    for (std::size_t i = 0; i < count; x += shaped[i++].x_advance) {
      if (shaped[i].index == 0) refuseCharacter(line, shaped[i].cluster);
      glyphs_.push_back({shaped[i].index, x + shaped[i].x_offset, y + shaped[i].y_offset});
    }
  }

  FloatImage draw(int neededWidth) {
    const FT_BBox box = inkBox();
    const auto width = static_cast<double>(box.xMax - box.xMin);
    const auto height = static_cast<double>(box.yMax - box.yMin);
    constexpr double kEndless = 1e6;
    const auto [columns, rows] =
        shrunkSize(width * kEndless, height * kEndless, neededWidth, kLongestSide);
    const FT_Matrix scale{std::lround(columns * 64 / width * 65536), 0, 0,
                          std::lround(rows * 64 / height * 65536)};
    FloatImage picture(columns, rows, 4);
    FT_Raster_Params raster{};
    raster.flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP;
    raster.clip_box = {0, 0, columns, rows};
    raster.user = &picture;
    raster.gray_spans = [](int y, int count, const FT_Span* spans, void* user) {
      FloatImage& to = *static_cast<FloatImage*>(user);
      for (const FT_Span& span : std::span(spans, count)) {
        for (float& alpha : std::span(&to.at(span.x, to.height - 1 - y, 3), span.len))
          alpha = std::min(alpha + static_cast<float>(span.coverage) / 255, 1.0F);
      }
    };
    for (const Glyph& glyph : glyphs_) {
      FT_Outline* outline = load(glyph);
      FT_Outline_Translate(outline, -box.xMin, -box.yMin);
      FT_Outline_Transform(outline, &scale);
      if (FT_Outline_Render(library_.get(), outline, &raster) != 0)
        throw inputError("cannot draw one of the font's letters");
    }
    return picture;
  }

 private:
  [[noreturn]] static void refuseCharacter(const std::string& line, std::size_t start) {
    std::size_t end = start + 1;
    while (end < line.size() && (line[end] & 0xc0) == 0x80) ++end;
    throw inputError("the font has no \"{}\"; set the decal's font to a file that has",
                     line.substr(std::min(start, line.size()), end - start));
  }

  FT_Outline* load(const Glyph& glyph) {
    if (FT_Load_Glyph(face_, glyph.index, kLoadFlags) != 0) throw inputError("the font is damaged");
    FT_Outline_Translate(&face_->glyph->outline, glyph.x, glyph.y);
    return &face_->glyph->outline;
  }

  FT_BBox inkBox() {
    FT_BBox all{INT_MAX, INT_MAX, INT_MIN, INT_MIN};
    for (const Glyph& glyph : glyphs_) {
      FT_Outline* outline = load(glyph);
      FT_BBox box{};
      if (outline->n_points == 0 || FT_Outline_Get_BBox(outline, &box) != 0) continue;
      all = {std::min(all.xMin, box.xMin), std::min(all.yMin, box.yMin),
             std::max(all.xMax, box.xMax), std::max(all.yMax, box.yMax)};
    }
    if (all.xMax <= all.xMin || all.yMax <= all.yMin) throw inputError("the text prints nothing");
    return all;
  }

  std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)> library_{nullptr, FT_Done_FreeType};
  FT_Face face_ = nullptr;  ///< goes with the library
  std::vector<Glyph> glyphs_;
  FT_Pos lines_ = 0;
};

}  // namespace

void feltbakeDrawLettering(const std::string& text, const ByteView& font, int width,
                           FloatImage& picture) {
  Typesetter typesetter(font.empty() ? builtInFont() : font);
  for (std::string line : split(text, '\n')) {
    std::erase(line, '\r');
    std::replace(line.begin(), line.end(), '\t', ' ');
    typesetter.addLine(line);
  }
  picture = typesetter.draw(width);
}

}  // namespace feltbake
