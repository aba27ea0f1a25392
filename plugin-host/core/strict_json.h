#pragma once

#include <string>
#include <string_view>

namespace upstage {

/// The text without the comments and trailing commas that a state typed by hand may have.
std::string strictJson(std::string_view text);

}  // namespace upstage
