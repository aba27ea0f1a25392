#include "core/strict_json.h"

#include <algorithm>

namespace upstage {
namespace {

/// The length of the string, comment or single character that the text starts with.
std::size_t tokenLength(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find_first_of("\r\n"), text.size());
  if (text.starts_with("/*")) return std::min(text.find("*/", 2), text.size() - 2) + 2;
  if (text.front() != '"') return 1;
  std::size_t end = 1;
  while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
  return std::min(end + 1, text.size());
}

}  // namespace

std::string strictJson(std::string_view text) {
  std::string strict;
  while (!text.empty()) {
    const std::string_view token = text.substr(0, tokenLength(text));
    text.remove_prefix(token.size());
    if (token == "}" || token == "]") {
      const std::size_t last = strict.find_last_not_of(" \t\r\n");
      if (last != std::string::npos && strict[last] == ',') strict.resize(last);
    }
    strict += token.starts_with("//") || token.starts_with("/*") ? " " : token;
  }
  return strict;
}

}  // namespace upstage
