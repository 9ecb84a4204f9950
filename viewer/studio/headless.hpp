#pragma once

#include <string>

namespace feltbake {

/// An OpenGL ES 3.0 context with no window, through EGL. It is current while it lives.
class HeadlessContext {
 public:
  /// `gpu` is a device's number, or part of its name. If it is empty, a real GPU is preferred to
  /// software. Throws if none fits.
  explicit HeadlessContext(const std::string& gpu = "");
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  ~HeadlessContext();

  /// Whether the driver draws on the CPU.
  static bool isSoftware();
  static std::string rendererName();

 private:
  bool start(void* display);
  void stop();
  bool startOnDevice(const std::string& gpu);

  void* display_ = nullptr;
  void* context_ = nullptr;
};

}  // namespace feltbake
