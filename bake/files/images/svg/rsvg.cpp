// Measures and draws an SVG tree with librsvg and Cairo. The tree has already been rewritten into
// the subset of SVG that librsvg draws correctly.
#include "images/svg/rsvg.hpp"

#include <librsvg/rsvg.h>

namespace feltbake::svg {
namespace {

using Handle = std::unique_ptr<RsvgHandle, decltype(&g_object_unref)>;

[[noreturn]] void throwRenderError(GError* error) {
  const std::string reason = error != nullptr ? error->message : "";
  g_clear_error(&error);
  throw inputError("the SVG cannot be drawn ({}); export it as a PNG instead",
                   reason.substr(0, reason.find('\n')));
}

/// Loads `content` into librsvg. No base URL is set, so librsvg opens no file and fetches nothing.
Handle load(const Element& content, double width, double height) {
  const std::string xml = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} {}"><g id="all">{}</g></svg>)",
      width, height, toXml(content));
  const std::unique_ptr<GInputStream, decltype(&g_object_unref)> stream(
      g_memory_input_stream_new_from_data(xml.data(), static_cast<gssize>(xml.size()), nullptr),
      g_object_unref);
  GError* error = nullptr;
  Handle handle(rsvg_handle_new_from_stream_sync(stream.get(), nullptr, RSVG_HANDLE_FLAG_UNLIMITED,
                                                 nullptr, &error),
                g_object_unref);
  if (!handle) throwRenderError(error);
  return handle;
}

/// Returns a copy with only the geometry. librsvg measures an element by drawing it, so effects and
/// images would waste time.
Element geometryOf(const Element& element) {
  Element geometry{element.name, element.attributes};
  for (const char* effect : {"filter", "mask", "clip-path", "href"})
    geometry.attributes.erase(effect);
  if (geometry.name == "image") geometry.name = "rect";
  for (const Element& child : element.children) geometry.add(geometryOf(child));
  return geometry;
}

}  // namespace

Box measure(const Element& content, const Box& viewport, bool withStroke) {
  // Cairo's coordinates have a resolution of 1/256 pixel, so a small drawing is enlarged for
  // precision.
  const double scale = std::max(1.0, 256 / std::max(viewport.width, viewport.height));
  const RsvgRectangle canvas{0, 0, viewport.width * scale, viewport.height * scale};
  const Handle handle = load(geometryOf(content), viewport.width, viewport.height);
  RsvgRectangle strokeBounds{};
  RsvgRectangle fillBounds{};
  GError* error = nullptr;
  if (rsvg_handle_get_geometry_for_layer(handle.get(), "#all", &canvas, &strokeBounds, &fillBounds,
                                         &error) == FALSE)
    throwRenderError(error);
  const RsvgRectangle& box = withStroke ? strokeBounds : fillBounds;
  return {box.x / scale, box.y / scale, box.width / scale, box.height / scale};
}

void render(const Element& content, ImageSize size, ImageSize cropOrigin, ImageSize cropSize,
            const ImageDecoder::TakeRow& takeRow) {
  const std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface(
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, size[0], size[1]), cairo_surface_destroy);
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> cairo(cairo_create(surface.get()),
                                                                 cairo_destroy);
  if (cairo_status(cairo.get()) != CAIRO_STATUS_SUCCESS) throw std::bad_alloc();
  const RsvgRectangle canvas{0, 0, static_cast<double>(size[0]), static_cast<double>(size[1])};
  GError* error = nullptr;
  if (rsvg_handle_render_document(load(content, canvas.width, canvas.height).get(), cairo.get(),
                                  &canvas, &error) == FALSE)
    throwRenderError(error);
  cairo_surface_flush(surface.get());
  const std::size_t stride = cairo_image_surface_get_stride(surface.get());
  std::vector<float> samples(4 * static_cast<std::size_t>(cropSize[0]));
  for (int y = 0; y < cropSize[1]; ++y) {
    const std::uint8_t* bgra = cairo_image_surface_get_data(surface.get()) +
                               (cropOrigin[1] + y) * stride + 4 * cropOrigin[0];
    // Cairo stores BGRA, so channels 0 and 2 are exchanged.
    for (std::size_t i = 0; i < samples.size(); ++i)
      samples[i] = static_cast<float>(bgra[i % 2 == 0 ? i ^ 2 : i]) / 255;
    takeRow(y, samples);
  }
}

}  // namespace feltbake::svg
