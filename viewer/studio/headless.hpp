#pragma once

#include <string>

namespace feltbake {

/// An OpenGL ES 3.0 context with no window, created through EGL. It is current for as long as this
/// object exists.
class HeadlessContext {
 public:
  /// `gpu` is a device's number, or part of its name. If `gpu` is empty, a real GPU is preferred to
  /// a software renderer. Throws if no device is suitable.
  explicit HeadlessContext(const std::string& gpu = "");
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  ~HeadlessContext();

  /// Returns whether the driver draws on the CPU.
  static bool isSoftware();
  static std::string rendererName();

 private:
  /// Creates a context on an EGLDisplay and makes it current. Returns false on failure.
  bool start(void* display);
  void stop();
  /// Starts on the EGL device that `gpu` selects. Returns false if `gpu` is empty and no device is
  /// preferred.
  bool startOnDevice(const std::string& gpu);

  void* display_ = nullptr;
  void* context_ = nullptr;
};

}  // namespace feltbake
