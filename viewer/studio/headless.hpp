#pragma once

#include <memory>
#include <string>

namespace feltbake {

/// A context for OpenGL ES 3.0 that shows no window. It is current for as long as this object
/// exists.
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
  struct Context;  // Each file in headless/ defines this in its own way.
  std::unique_ptr<Context> context_;
};

}  // namespace feltbake
