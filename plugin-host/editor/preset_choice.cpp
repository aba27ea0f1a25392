#include "editor/preset_choice.h"

#include <nlohmann/json.hpp>

namespace upstage::editor {
namespace {

/// The page's notes have four levels. Writing JSON takes some stack for each, so what lies deeper than this is dropped.
constexpr int kDeepestObject = 16;

nlohmann::json objectIn(std::string_view text) {
  const auto isShallow = [](int depth, auto /*event*/, auto& /*parsed*/) { return depth <= kDeepestObject; };
  const auto parsed = nlohmann::json::parse(text, isShallow, false);
  return parsed.is_object() ? parsed : nlohmann::json::object();
}

}  // namespace

std::optional<PresetChoice> PresetChoice::in(std::string_view state, bool whileEncoding) {
  auto fields = objectIn(state);
  if (!fields[kFactoryPresetField].is_string()) return std::nullopt;
  PresetChoice choice{fields[kFactoryPresetField], {}};
  for (const std::size_t index : kSoundIndices) choice.changes[index] = true;
  for (const std::size_t index : kEncodingIndices) choice.changes[index] = !whileEncoding;
  for (std::size_t index = 0; index < kParameterCount; ++index) {
    if (fields["parameters"].contains(kParameters[index].id)) choice.changes[index] = true;
  }
  return choice;
}

std::string PresetChoice::notedIn(const std::string& memo, std::span<const double> values) const {
  auto sound = nlohmann::json::object();
  for (const std::size_t index : kSoundIndices) {
    if (values[index] != kParameters[index].defaultValue) sound[kParameters[index].id] = values[index];
  }
  auto notes = objectIn(memo);
  notes["preset"] = {{"name", name}, {"sound", sound}};
  const std::string noted = notes.dump();
  return noted.size() <= kLargestMemoBytes ? noted : memo;
}

}  // namespace upstage::editor
