// Lets OpenEXR read a file that is in memory.
#pragma once

#include <IexBaseExc.h>
#include <ImfIO.h>

#include <algorithm>

#include "images/decoder.hpp"

namespace feltbake {

class ExrStream : public Imf::IStream {
 public:
  explicit ExrStream(ByteView file) : IStream("image"), file_(file) {}

  bool read(char* bytes, int count) override {
    if (count < 0 || offset_ > file_.size() ||
        file_.size() - offset_ < static_cast<unsigned>(count))
      throw Iex::InputExc("It ends early.");
    std::copy_n(file_.data() + offset_, count, bytes);
    offset_ += count;
    return offset_ < file_.size();
  }
  std::uint64_t tellg() override { return offset_; }
  void seekg(std::uint64_t offset) override { offset_ = offset; }

 private:
  ByteView file_;
  std::uint64_t offset_ = 0;
};

/// Runs `action`, and rethrows any OpenEXR exception as an Error.
template <class Action>
auto withExrErrors(const Action& action) {
  try {
    return action();
  } catch (const Iex::BaseExc& error) {
    throw damagedImage(error.what());
  }
}

}  // namespace feltbake
