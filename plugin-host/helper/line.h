// The line between a plugin and its helper: a stream socket, on which each message ends in a null character.
//
// The plugin sends `size WIDTH HEIGHT`, `page HTML` and `post JSON`, which is for the page.
// The helper sends what the page posts, unread.
#pragma once

#include <string>
#include <vector>

namespace upstage::helper {

/// Where the helper finds its end.
inline constexpr int kLineDescriptor = 3;

/// Takes the complete messages from the start of `received`.
inline std::vector<std::string> takeMessages(std::string& received) {
  std::vector<std::string> messages;
  std::size_t start = 0;
  for (std::size_t end = 0; (end = received.find('\0', start)) != std::string::npos; start = end + 1) {
    messages.push_back(received.substr(start, end - start));
  }
  received.erase(0, start);
  return messages;
}

}  // namespace upstage::helper
