// Parameters as the host shows them.

#include <algorithm>
#include <cmath>
#include <cstring>
#include <new>

#include "core/parameter_text.h"
#include "vst3/view.h"

namespace upstage::vst3 {
namespace {

constexpr std::size_t kTextCapacity = sizeof(String128) / sizeof(TChar);

const Parameter& parameterAt(std::size_t index) {
  return index < kParameterCount ? kParameters[index] : kOwnParameters[index - kParameterCount];
}

std::optional<std::size_t> indexOf(ParamID id) {
  for (std::size_t index = 0; index < kListedCount; ++index) {
    if (parameterAt(index).hostId == id) return index;
  }
  return std::nullopt;
}

/// Anything outside ASCII becomes a character that no value has.
std::string toAscii(const TChar* text) {
  std::string ascii;
  for (; *text != 0 && ascii.size() < kTextCapacity; ++text) ascii += *text < 0x80 ? static_cast<char>(*text) : '?';
  return ascii;
}

}  // namespace

/// The component is this very object, and has read that state already, though perhaps on another thread.
tresult Plugin::setComponentState(IBStream* /*stream*/) {
  shown_.follow();
  notices_.send();
  return kResultOk;
}

tresult Plugin::setComponentHandler(IComponentHandler* handler) {
  notices_.setHandler(handler);
  return kResultOk;
}

tresult Plugin::getParameterInfo(int32 position, ParameterInfo& info) {
  if (position < 0 || position >= getParameterCount()) return kInvalidArgument;
  const std::size_t index = indexAt(position);
  const Parameter& parameter = parameterAt(index);
  info.id = parameter.hostId;
  copyText(info.title, parameter.name);
  copyText(info.shortTitle, parameter.name);
  copyText(info.units, parameter.unit);
  info.stepCount = parameter.stepped() ? static_cast<int32>(parameter.max) : 0;
  info.defaultNormalizedValue = toNormalized(parameter, parameter.defaultValue);
  const bool own = index >= kParameterCount;
  info.unitId = own ? kRootUnitId : unitOfGroup(parameter.group);
  info.flags = own ? ParameterInfo::kIsReadOnly : ParameterInfo::kCanAutomate;
  if (parameter.kind == ParameterKind::choice) info.flags |= ParameterInfo::kIsList;
  if (info.id == kNotice.hostId) info.flags |= ParameterInfo::kIsHidden;
  if (index == kBypassIndex) info.flags |= ParameterInfo::kIsBypass;
  return kResultOk;
}

tresult Plugin::getParamStringByValue(ParamID id, ParamValue normalized, String128 text) {
  const auto index = indexOf(id);
  if (!index) return kInvalidArgument;
  const Parameter& parameter = parameterAt(*index);
  copyText(text, kTextCapacity, valueToText(parameter, fromNormalized(parameter, normalized), Unit::hidden));
  return kResultOk;
}

tresult Plugin::getParamValueByString(ParamID id, TChar* text, ParamValue& normalized) {
  const auto index = indexOf(id);
  if (!index || text == nullptr) return kInvalidArgument;
  const auto value = textToValue(parameterAt(*index), toAscii(text));
  if (!value) return kResultFalse;
  normalized = toNormalized(parameterAt(*index), *value);
  return kResultOk;
}

ParamValue Plugin::normalizedParamToPlain(ParamID id, ParamValue normalized) {
  const auto index = indexOf(id);
  return index ? fromNormalized(parameterAt(*index), normalized) : normalized;
}

ParamValue Plugin::plainParamToNormalized(ParamID id, ParamValue plain) {
  const auto index = indexOf(id);
  return index ? toNormalized(parameterAt(*index), plain) : plain;
}

ParamValue Plugin::getParamNormalized(ParamID id) {
  const auto index = indexOf(id);
  return index ? shown_.get(*index) : 0;
}

tresult Plugin::setParamNormalized(ParamID id, ParamValue normalized) {
  const auto index = indexOf(id);
  if (!index || std::isnan(normalized)) return kInvalidArgument;
  const double value = std::clamp(normalized, 0.0, 1.0);
  // The latency can't wait for `process`, because the host may ask for it, or restart the plugin, at once.
  const bool setsLatency = *index == kLatencyIndex || *index == kLimiterIndex;
  if (setsLatency) instance_.parameters.set(*index, fromNormalized(kParameters[*index], value));
  if (setsLatency || *index >= kParameterCount) {
    shown_.set(*index, value);
  } else {
    shown_.edit(*index, value);
  }
  notices_.send();
  return kResultOk;
}

IPlugView* Plugin::createView(FIDString name) {
  if (platform::windowSystem() == platform::WindowSystem::none) return nullptr;
  if (name == nullptr || std::strcmp(name, ViewType::kEditor) != 0) return nullptr;
  notices_.noteMainThread();
  return new (std::nothrow) View(*this, instance_, inArdour_);
}

void Plugin::beginEdit(std::size_t index) {
  if (const auto handler = notices_.handler()) handler->beginEdit(kParameters[index].hostId);
}

void Plugin::changeEdit(std::size_t index, double value) {
  const Parameter& parameter = kParameters[index];
  const double normalized = toNormalized(parameter, value);
  // Not left to the host's next `process`, which may never come before a save.
  instance_.parameters.set(index, value);
  shown_.set(index, normalized);
  if (const auto handler = notices_.handler()) handler->performEdit(parameter.hostId, normalized);
  notices_.send();
}

void Plugin::endEdit(std::size_t index) {
  if (const auto handler = notices_.handler()) handler->endEdit(kParameters[index].hostId);
}

}  // namespace upstage::vst3
