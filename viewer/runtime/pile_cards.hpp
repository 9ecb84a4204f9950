// Holds the geometry of a long pile, which is felt with fibres as long as fur. Each tuft (a bunch
// of fibres) is drawn on one card, which is a narrow strip of triangles.
#pragma once

#include "runtime/gl.hpp"
#include "shading/pile.hpp"

namespace feltbake {

/// The tufts of a long pile, as one triangle strip of cards for shaders/pile.vert.
class PileCards {
 public:
  explicit PileCards(const Tufts& tufts);

  [[nodiscard]] bool isEmpty() const { return vertexCount_ == 0; }
  void draw() const { mesh_.drawStrip(0, vertexCount_); }
  [[nodiscard]] std::size_t bytes() const { return mesh_.bytes(); }

 private:
  std::size_t vertexCount_;
  GlMesh mesh_;
};

}  // namespace feltbake
