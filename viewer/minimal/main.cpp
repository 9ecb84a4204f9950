// A minimal viewer, which shows how a program draws a bake with feltbake::runtime.
//
// usage: minimal_viewer BAKE [KEY=VALUE]...
// The left and right arrow keys rotate the ball, and the up and down arrow keys move the camera.
// The optional settings change the finish, as in felt.color=pink or wear.amount=0.4.
#define GLFW_INCLUDE_ES3
#include <GLFW/glfw3.h>

#include <algorithm>
#include <cmath>
#include <feltbake/runtime.hpp>
#include <iostream>

namespace {

namespace runtime = feltbake::runtime;

constexpr int kWindowSide = 640;
/// The cotangent of half of the vertical field of view, which is about 20 degrees.
constexpr float kFocalLength = 5.7F;

/// Returns a camera on the +Z axis that looks at the origin. Matrices are column-major.
runtime::Camera makeCamera(float distance, float aspect) {
  const float near = distance / 10;
  const float far = distance * 10;
  runtime::Camera camera;
  camera.viewFromWorld[14] = -distance;
  camera.clipFromView = {};
  camera.clipFromView[0] = kFocalLength / aspect;
  camera.clipFromView[5] = kFocalLength;
  camera.clipFromView[10] = (far + near) / (near - far);
  camera.clipFromView[11] = -1;
  camera.clipFromView[14] = 2 * far * near / (near - far);
  return camera;
}

runtime::Matrix4 rotationAboutY(float angle) {
  const float cos = std::cos(angle);
  const float sin = std::sin(angle);
  return {cos, 0, -sin, 0, 0, 1, 0, 0, sin, 0, cos, 0, 0, 0, 0, 1};
}

/// Returns 1 or -1 while one of the two keys is held, and otherwise 0.
float keyAxis(GLFWwindow* window, int positiveKey, int negativeKey) {
  return static_cast<float>(glfwGetKey(window, positiveKey) - glfwGetKey(window, negativeKey));
}

void show(GLFWwindow* window, const char* bake, const std::map<std::string, std::string>& finish) {
  runtime::Felt felt(bake, glfwGetProcAddress,
                     finish.empty() ? runtime::Finish::baked : runtime::Finish::live);
  if (!finish.empty()) felt.setFinish(finish);

  runtime::Lighting lighting;
  lighting.lights = {runtime::Light{{-1, 1, 1.5F}, {2, 2, 2}}};
  lighting.skyRadiance = lighting.groundRadiance = {0.3F, 0.3F, 0.3F};

  float angle = 0;
  float distanceInRadii = 8;
  for (double time = glfwGetTime(); glfwWindowShouldClose(window) == GLFW_FALSE; glfwPollEvents()) {
    const auto seconds = static_cast<float>(glfwGetTime() - time);
    time += seconds;
    angle += seconds * keyAxis(window, GLFW_KEY_RIGHT, GLFW_KEY_LEFT);
    distanceInRadii *= std::exp(seconds * keyAxis(window, GLFW_KEY_DOWN, GLFW_KEY_UP));
    distanceInRadii = std::max(distanceInRadii, 2.0F);

    int width = 0;
    int height = 0;
    glfwGetFramebufferSize(window, &width, &height);
    glViewport(0, 0, width, height);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    const float aspect = static_cast<float>(width) / static_cast<float>(std::max(height, 1));
    felt.draw({rotationAboutY(angle), runtime::Quality::high},
              makeCamera(distanceInRadii * felt.radius(), aspect), lighting);
    glfwSwapBuffers(window);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) throw std::runtime_error("usage: minimal_viewer BAKE [KEY=VALUE]...");
  std::map<std::string, std::string> finish;
  for (int i = 2; i < argc; ++i) {
    const std::string setting = argv[i];
    finish[setting.substr(0, setting.find('='))] = setting.substr(setting.find('=') + 1);
  }

  glfwInit();
  glfwWindowHint(GLFW_CLIENT_API, GLFW_OPENGL_ES_API);
  glfwWindowHint(GLFW_CONTEXT_CREATION_API, GLFW_EGL_CONTEXT_API);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_SRGB_CAPABLE, GLFW_TRUE);  // The runtime's output is linear.
  GLFWwindow* window = glfwCreateWindow(kWindowSide, kWindowSide, "Felt", nullptr, nullptr);
  if (window == nullptr) throw std::runtime_error("cannot open a window with OpenGL ES 3.0");
  glfwMakeContextCurrent(window);
  show(window, argv[1], finish);
  glfwTerminate();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
