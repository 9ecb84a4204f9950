// All that is asked of librsvg. It is given only trees that simplify() made.
#pragma once

#include "images/decoder.hpp"
#include "images/svg/css/transform.hpp"

namespace feltbake::svg {

/// The bounds of `content`, which nothing clips. Percentages are of `viewport`.
Box measure(const Element& content, const Box& viewport, bool withStroke);

/// Draws `content`, whose units are pixels, on a canvas of `size`, and gives the premultiplied RGBA
/// rows of the part that starts at `corner`.
void render(const Element& content, ImageSize size, ImageSize corner, ImageSize partSize,
            const ImageDecoder::TakeRow& take);

}  // namespace feltbake::svg
