// The editor's JSON: the messages that ui-webview/bridge/protocol.ts defines, and its field in a saved state.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/meter_feed.h"
#include "editor/memory.h"

namespace upstage::editor {

/// A message from the page. Only the fields of its type are set.
struct Request {
  enum class Type { ready, begin, change, end, resize, remember, listPresets, loadPreset, savePreset, deletePreset };

  Type type = Type::ready;
  std::size_t parameter = 0;
  double value = 0;
  Size size{};
  std::string name;
  std::string text;
  bool replace = false;
};

/// Throws if it isn't one of the protocol's messages.
Request parseRequest(std::string_view json);

struct Setup {
  std::string_view input;
  std::string_view output;
  double sampleRateHz = 0;
  std::uint32_t latencyFrames = 0;
  bool active = false;
  std::string fault;

  bool operator==(const Setup&) const = default;
};

std::string setupMessage(const Setup& setup);
/// `values` pairs a parameter's index with its value. `heard` counts the page's changes so far.
std::string valuesMessage(std::span<const std::pair<std::size_t, double>> values, std::uint64_t heard);
std::string metersMessage(std::span<const MeterFrame> frames);
std::string memoMessage(std::string_view memo);
std::string presetsMessage(std::string_view folder, const std::vector<std::string>& names);
std::string presetMessage(std::string_view name, std::string_view bytes);
std::string savedMessage(std::string_view name);
std::string problemMessage(std::string_view text);

/// The `editor` field, with a comma before it; nothing for an editor that was never used.
std::string stateField(const Memory& memory);
/// What a state holds of the editor's. Whatever is missing or unusable there has its default.
Memory memoryIn(std::string_view state);

}  // namespace upstage::editor
