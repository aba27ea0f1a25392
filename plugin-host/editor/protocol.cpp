#include "editor/protocol.h"

#include <nlohmann/json.hpp>
#include <stdexcept>

namespace upstage::editor {
namespace {

using Json = nlohmann::json;
using Type = Request::Type;

constexpr std::pair<std::string_view, Type> kTypes[] = {
    {"ready", Type::ready},
    {"begin", Type::begin},
    {"change", Type::change},
    {"end", Type::end},
    {"resize", Type::resize},
    {"remember", Type::remember},
    {"listPresets", Type::listPresets},
    {"loadPreset", Type::loadPreset},
    {"savePreset", Type::savePreset},
    {"deletePreset", Type::deletePreset},
};

/// A file's name need not be valid UTF-8.
std::string textOf(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

std::string base64(std::string_view bytes) {
  static constexpr char kDigits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < group.size(); ++i) bits |= static_cast<std::uint8_t>(group[i]) << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i) text += i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 63U] : '=';
  }
  return text;
}

Type typeNamed(const std::string& name) {
  for (const auto& [known, type] : kTypes) {
    if (known == name) return type;
  }
  throw std::runtime_error("there is no message " + name);
}

std::size_t parameterNamed(const std::string& id) {
  for (std::size_t index = 0; index < kParameters.size(); ++index) {
    if (id == kParameters[index].id) return index;
  }
  throw std::runtime_error("there is no parameter " + id);
}

Size sizeIn(const Json& json) {
  const auto pixels = [&](const char* name) {
    return static_cast<int>(std::clamp<double>(json.at(name), 0, INT16_MAX));
  };
  return {pixels("width"), pixels("height")};
}

std::string memoIn(const Json& json) {
  std::string memo = json.at("memo");
  if (memo.size() > kLargestMemoBytes) throw std::runtime_error("the memo is too long");
  return memo;
}

}  // namespace

Request parseRequest(std::string_view json) {
  const Json message = Json::parse(json);
  Request request;
  const Type type = request.type = typeNamed(message.at("type"));
  if (type == Type::begin || type == Type::change || type == Type::end) {
    request.parameter = parameterNamed(message.at("id"));
  }
  if (type == Type::change) request.value = message.at("value");
  if (type == Type::resize) request.size = sizeIn(message);
  if (type == Type::remember) request.text = memoIn(message);
  if (type == Type::loadPreset || type == Type::savePreset || type == Type::deletePreset) {
    request.name = message.at("name");
  }
  if (type == Type::savePreset) {
    request.text = message.at("text");
    request.replace = message.at("replace");
  }
  return request;
}

std::string setupMessage(const Setup& setup) {
  return textOf({{"type", "setup"},
                 {"input", setup.input},
                 {"output", setup.output},
                 {"sampleRateHz", setup.sampleRateHz},
                 {"latencyFrames", setup.latencyFrames},
                 {"active", setup.active},
                 {"fault", setup.fault}});
}

std::string valuesMessage(std::span<const std::pair<std::size_t, double>> values, std::uint64_t heard) {
  Json byId = Json::object();
  for (const auto& [index, value] : values) byId[kParameters[index].id] = value;
  return textOf({{"type", "values"}, {"values", byId}, {"heard", heard}});
}

std::string metersMessage(std::span<const MeterFrame> frames) {
  const std::string_view bytes(reinterpret_cast<const char*>(frames.data()), frames.size_bytes());
  return textOf({{"type", "meters"}, {"frames", base64(bytes)}});
}

std::string memoMessage(std::string_view memo) { return textOf({{"type", "memo"}, {"memo", memo}}); }

std::string presetsMessage(std::string_view folder, const std::vector<std::string>& names) {
  return textOf({{"type", "presets"}, {"folder", folder}, {"names", names}});
}

std::string presetMessage(std::string_view name, std::string_view bytes) {
  return textOf({{"type", "preset"}, {"name", name}, {"bytes", base64(bytes)}});
}

std::string savedMessage(std::string_view name) { return textOf({{"type", "saved"}, {"name", name}}); }

std::string problemMessage(std::string_view text) { return textOf({{"type", "problem"}, {"text", text}}); }

std::string stateField(const Memory& memory) {
  if (memory == Memory{}) return "";
  return R"(,"editor":)" +
         textOf({{"width", memory.size.width}, {"height", memory.size.height}, {"memo", memory.memo}});
}

Memory memoryIn(std::string_view state) {
  try {
    const Json whole = Json::parse(state);
    return {withinLimits(sizeIn(whole.at("editor"))), memoIn(whole.at("editor"))};
  } catch (const std::exception&) {
    return {};
  }
}

}  // namespace upstage::editor
