// The only calls into librsvg. They are given only trees that simplifier.hpp has rewritten into the
// subset of SVG that librsvg draws correctly.
#pragma once

#include "images/decoder.hpp"
#include "images/svg/css/transform.hpp"

namespace feltbake::svg {

/// Returns the bounding box of `content`, ignoring clips, masks and filters. Percentages are
/// relative to `viewport`.
Box measure(const Element& content, const Box& viewport, bool withStroke);

/// Draws `content`, whose units are pixels, on a canvas of `size`. Passes the premultiplied RGBA
/// rows of the crop rectangle to `takeRow`.
void render(const Element& content, ImageSize size, ImageSize cropOrigin, ImageSize cropSize,
            const ImageDecoder::TakeRow& takeRow);

}  // namespace feltbake::svg
