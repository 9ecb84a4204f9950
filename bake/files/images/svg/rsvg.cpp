#include "images/svg/rsvg.hpp"

#include <librsvg/rsvg.h>

namespace feltbake::svg {
namespace {

using Handle = std::unique_ptr<RsvgHandle, decltype(&g_object_unref)>;

[[noreturn]] void fail(GError* error) {
  const std::string reason = error != nullptr ? error->message : "";
  g_clear_error(&error);
  throw inputError("the SVG cannot be drawn ({}); export a PNG of it instead",
                   reason.substr(0, reason.find('\n')));
}

/// With no base address, librsvg opens no file and fetches nothing.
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
  if (!handle) fail(error);
  return handle;
}

/// Only what decides its bounds, since librsvg draws a thing to measure it.
Element outlineOf(const Element& element) {
  Element outline{element.name, element.attributes};
  for (const char* effect : {"filter", "mask", "clip-path", "href"})
    outline.attributes.erase(effect);
  if (outline.name == "image") outline.name = "rect";
  for (const Element& child : element.children) outline.add(outlineOf(child));
  return outline;
}

}  // namespace

Box measure(const Element& content, const Box& viewport, bool withStroke) {
  // Cairo's coordinates are 256ths of a pixel, so a small drawing is enlarged.
  const double scale = std::max(1.0, 256 / std::max(viewport.width, viewport.height));
  const RsvgRectangle canvas{0, 0, viewport.width * scale, viewport.height * scale};
  const Handle handle = load(outlineOf(content), viewport.width, viewport.height);
  RsvgRectangle ink{};
  RsvgRectangle fill{};
  GError* error = nullptr;
  if (rsvg_handle_get_geometry_for_layer(handle.get(), "#all", &canvas, &ink, &fill, &error) ==
      FALSE)
    fail(error);
  const RsvgRectangle& box = withStroke ? ink : fill;
  return {box.x / scale, box.y / scale, box.width / scale, box.height / scale};
}

void render(const Element& content, ImageSize size, ImageSize corner, ImageSize partSize,
            const ImageDecoder::TakeRow& take) {
  const std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface(
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, size[0], size[1]), cairo_surface_destroy);
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> pen(cairo_create(surface.get()),
                                                               cairo_destroy);
  if (cairo_status(pen.get()) != CAIRO_STATUS_SUCCESS) throw std::bad_alloc();
  const RsvgRectangle canvas{0, 0, static_cast<double>(size[0]), static_cast<double>(size[1])};
  GError* error = nullptr;
  if (rsvg_handle_render_document(load(content, canvas.width, canvas.height).get(), pen.get(),
                                  &canvas, &error) == FALSE)
    fail(error);
  cairo_surface_flush(surface.get());
  const std::size_t stride = cairo_image_surface_get_stride(surface.get());
  std::vector<float> samples(4 * static_cast<std::size_t>(partSize[0]));
  for (int y = 0; y < partSize[1]; ++y) {
    const std::uint8_t* bgra =
        cairo_image_surface_get_data(surface.get()) + (corner[1] + y) * stride + 4 * corner[0];
    for (std::size_t i = 0; i < samples.size(); ++i)
      samples[i] = static_cast<float>(bgra[i % 2 == 0 ? i ^ 2 : i]) / 255;
    take(y, samples);
  }
}

}  // namespace feltbake::svg
