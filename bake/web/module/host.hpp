// Declares the calls from the WebAssembly module to its host, which is package/baker.js.
#pragma once

#include <nlohmann/json.hpp>

#include "base/json.hpp"

namespace feltbake::host {

/// Reports the fraction of the job that is done, from 0 to 1.
void reportProgress(double fraction);

/// Sends the host a copy of `bytes`, and returns a placeholder to put in the job's result. The host
/// replaces the placeholder with a typed array of the given `type`, which is the name of a
/// JavaScript class.
Json sendArray(ByteView bytes, std::string_view type = "Uint8Array");

template <class Item>
Json sendVector(const std::vector<Item>& items, std::string_view type) {
  return sendArray(
      {reinterpret_cast<const std::uint8_t*>(items.data()), items.size() * sizeof(Item)}, type);
}

/// The host's answer to a request.
struct Reply {
  Json json;
  Bytes bytes;  ///< The binary part, such as an image's pixels. It may be empty.
};

/// Sends the host a request, and returns the reply. Throws if the reply has an `error` field.
Reply request(const Json& message);

}  // namespace feltbake::host
