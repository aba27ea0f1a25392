#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "tables.h"

namespace upstage::editor {

inline Size withinLimits(Size size) {
  return {std::clamp(size.width, kSmallestEditor.width, kLargestEditor.width),
          std::clamp(size.height, kSmallestEditor.height, kLargestEditor.height)};
}

/// What outlives the editor's window, and is saved with the state. None of it affects the sound.
struct Memory {
  /// Before the host's scale.
  Size size = kUsualEditor;
  /// The page's own notes, such as the preset's name.
  std::string memo;

  bool operator==(const Memory&) const = default;
};

}  // namespace upstage::editor
