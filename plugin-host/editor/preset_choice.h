#pragma once

#include <bitset>
#include <optional>
#include <span>
#include <string>

#include "core/parameters.h"

namespace upstage::editor {

/// A factory preset that was chosen in a host's browser. It does what `load` in ui-webview/state/presets.ts does.
struct PresetChoice {
  std::string name;
  /// The sound's parameters, and those of the session that the preset names. An encoding in use is the session's.
  std::bitset<kParameterCount> changes;

  /// Nothing for an ordinary state, which replaces everything.
  static std::optional<PresetChoice> in(std::string_view state, bool whileEncoding);

  /// The page's memo with this as the loaded preset, given the preset's value of every parameter.
  std::string notedIn(const std::string& memo, std::span<const double> values) const;
};

}  // namespace upstage::editor
