#pragma once

#include <string_view>

namespace upstage::editor {

/// The page, with its script, styles and font, as bundle/page.ts makes it.
std::string_view page();

}  // namespace upstage::editor
