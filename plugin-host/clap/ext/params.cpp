// Parameters, in plain units. [main thread], but for `flush`.

#include "clap/events.h"
#include "clap/ext/extensions.h"
#include "core/parameter_text.h"

namespace upstage::clap {
namespace {

bool getInfo(const clap_plugin* /*handle*/, uint32_t index, clap_param_info* info) {
  if (index >= kParameterCount) return false;
  const Parameter& parameter = kParameters[index];
  info->id = parameter.hostId;
  info->flags = CLAP_PARAM_IS_AUTOMATABLE;
  if (parameter.stepped()) info->flags |= CLAP_PARAM_IS_STEPPED;
  if (parameter.kind == ParameterKind::choice) info->flags |= CLAP_PARAM_IS_ENUM;
  if (index == kBypassIndex) info->flags |= CLAP_PARAM_IS_BYPASS;
  info->cookie = nullptr;
  copyText(info->name, parameter.name);
  copyText(info->module, kGroups[parameter.group]);
  info->min_value = parameter.min;
  info->max_value = parameter.max;
  info->default_value = parameter.defaultValue;
  return true;
}

bool getValue(const clap_plugin* handle, clap_id id, double* value) {
  const auto index = findParameter(id);
  if (index) *value = instanceOf(handle).parameters.get(*index);
  return index.has_value();
}

bool toText(const clap_plugin* /*handle*/, clap_id id, double value, char* text, uint32_t capacity) {
  const auto index = findParameter(id);
  if (index) copyText(text, capacity, valueToText(kParameters[*index], value, Unit::shown));
  return index && capacity > 0;
}

bool fromText(const clap_plugin* /*handle*/, clap_id id, const char* text, double* value) {
  const auto index = findParameter(id);
  const auto parsed = index && text != nullptr ? textToValue(kParameters[*index], text) : std::nullopt;
  if (parsed) *value = *parsed;
  return parsed.has_value();
}

/// [audio thread if active, else main thread]
void flush(const clap_plugin* handle, const clap_input_events* events, const clap_output_events* out) {
  Plugin::of(handle).edits.deliver(out);
  EventReader(events, instanceOf(handle)).applyUpTo(SIZE_MAX);
  Plugin::of(handle).restartIfLatencyOutdated();
}

}  // namespace

const clap_plugin_params kParams{
    .count = [](const clap_plugin*) -> uint32_t { return kParameterCount; },
    .get_info = getInfo,
    .get_value = getValue,
    .value_to_text = toText,
    .text_to_value = fromText,
    .flush = flush,
};

}  // namespace upstage::clap
