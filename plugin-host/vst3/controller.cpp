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
constexpr std::size_t kStatusIndex = kParameterCount;
constexpr const char* kStatusOptions[] = {"running", "script-failed"};
constexpr Parameter kStatus{
    .hostId = kStatusId,
    .id = "status",
    .name = "Status",
    .group = 0,
    .kind = ParameterKind::choice,
    .min = 0,
    .max = 1,
    .defaultValue = 0,
    .options = kStatusOptions,
};

std::optional<std::size_t> indexOf(ParamID id) { return id == kStatusId ? kStatusIndex : findParameter(id); }

const Parameter& parameterAt(std::size_t index) { return index == kStatusIndex ? kStatus : kParameters[index]; }

/// Anything outside ASCII becomes a character that no value has.
std::string toAscii(const TChar* text) {
  std::string ascii;
  for (; *text != 0 && ascii.size() < kTextCapacity; ++text) ascii += *text < 0x80 ? static_cast<char>(*text) : '?';
  return ascii;
}

}  // namespace

void Plugin::showCurrentValues() {
  for (std::size_t index = 0; index < kParameterCount; ++index) {
    shown_[index] = toNormalized(kParameters[index], instance_.parameters.get(index));
  }
}

/// The component is this very object, and has read that state already.
tresult Plugin::setComponentState(IBStream* /*stream*/) {
  showCurrentValues();
  return kResultOk;
}

tresult Plugin::setComponentHandler(IComponentHandler* handler) {
  if (handler != nullptr) handler->addRef();
  latencyNotice_.setHandler(handler);
  if (handler_ != nullptr) handler_->release();
  handler_ = handler;
  return kResultOk;
}

tresult Plugin::getParameterInfo(int32 index, ParameterInfo& info) {
  if (index < 0 || index >= getParameterCount()) return kInvalidArgument;
  const Parameter& parameter = parameterAt(index);
  info.id = parameter.hostId;
  copyText(info.title, parameter.name);
  copyText(info.shortTitle, parameter.name);
  copyText(info.units, parameter.unit);
  info.stepCount = parameter.stepped() ? static_cast<int32>(parameter.max) : 0;
  info.defaultNormalizedValue = toNormalized(parameter, parameter.defaultValue);
  info.unitId = index == kStatusIndex ? kRootUnitId : unitOfGroup(parameter.group);
  info.flags = index == kStatusIndex ? ParameterInfo::kIsReadOnly : ParameterInfo::kCanAutomate;
  if (parameter.kind == ParameterKind::choice) info.flags |= ParameterInfo::kIsList;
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
  return index ? shown_[*index].load() : 0;
}

tresult Plugin::setParamNormalized(ParamID id, ParamValue normalized) {
  const auto index = indexOf(id);
  if (!index || std::isnan(normalized)) return kInvalidArgument;
  shown_[*index] = std::clamp(normalized, 0.0, 1.0);
  // An inactive plugin gets no changes through `process`, yet they must reach a state that is saved now.
  // Nor can the latency wait for `process`, because the host may ask for it, or restart the plugin, at once.
  if (*index == kLatencyIndex || (*index != kStatusIndex && !instance_.active())) {
    instance_.parameters.set(*index, fromNormalized(kParameters[*index], normalized));
  }
  if (*index == kLatencyIndex) latencyNotice_.send();
  return kResultOk;
}

IPlugView* Plugin::createView(FIDString name) {
  if (name == nullptr || std::strcmp(name, ViewType::kEditor) != 0) return nullptr;
  return new (std::nothrow) View(*this, instance_, inArdour_);
}

void Plugin::beginEdit(std::size_t index) {
  if (handler_ != nullptr) handler_->beginEdit(kParameters[index].hostId);
}

void Plugin::changeEdit(std::size_t index, double value) {
  const Parameter& parameter = kParameters[index];
  const double normalized = toNormalized(parameter, value);
  // Not left to the host's next `process`, which may never come before a save.
  instance_.parameters.set(index, value);
  shown_[index] = normalized;
  if (handler_ != nullptr) handler_->performEdit(parameter.hostId, normalized);
  if (index == kLatencyIndex) latencyNotice_.send();
}

void Plugin::endEdit(std::size_t index) {
  if (handler_ != nullptr) handler_->endEdit(kParameters[index].hostId);
}

double Plugin::shownValue(std::size_t index) const { return fromNormalized(kParameters[index], shown_[index]); }

}  // namespace upstage::vst3
