#pragma once

namespace feltbake {

/// An OpenGL ES 3.0 context with no window, through EGL. It is current while it lives.
class HeadlessContext {
 public:
  HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  ~HeadlessContext();

 private:
  bool start(void* display);

  void* display_ = nullptr;
  void* context_ = nullptr;
};

}  // namespace feltbake
