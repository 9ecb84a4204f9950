// What the module asks of the JavaScript that runs it: package/baker.js.
#pragma once

#include <nlohmann/json.hpp>

#include "base/json.hpp"

namespace feltbake::host {

/// From 0 to 1.
void reportProgress(double share);

/// Hands over a copy of `bytes`. Returns what stands for it in a job's result: it arrives there as
/// a typed array of that `type`, such as "Uint8Array".
Json give(ByteView bytes, std::string_view type = "Uint8Array");

template <class Item>
Json giveAll(const std::vector<Item>& items, std::string_view type) {
  return give({reinterpret_cast<const std::uint8_t*>(items.data()), items.size() * sizeof(Item)},
              type);
}

struct Reply {
  Json json;
  Bytes bytes;
};

/// Throws the reply's `error`, if it has one.
Reply ask(const Json& question);

}  // namespace feltbake::host
