#pragma once

#include "clap/abi.h"
#include "core/parameters.h"

namespace upstage::clap {

/// Walks through a host's events, which come in order of time.
class EventReader {
 public:
  EventReader(const clap_input_events* events, ParameterValues& values)
      : events_(events), values_(values), count_(events != nullptr ? events->size(events) : 0) {}

  void applyUpTo(std::size_t frame) {
    for (; next_ < count_; ++next_) {
      const clap_event_header* header = events_->get(events_, next_);
      if (header == nullptr) continue;
      if (header->time > frame) return;
      if (header->space_id != CLAP_CORE_EVENT_SPACE_ID || header->type != CLAP_EVENT_PARAM_VALUE) continue;
      const auto* event = reinterpret_cast<const clap_event_param_value*>(header);
      if (const auto index = findParameter(event->param_id)) values_.set(*index, event->value);
    }
  }

 private:
  const clap_input_events* events_;
  ParameterValues& values_;
  std::uint32_t count_;
  std::uint32_t next_ = 0;
};

}  // namespace upstage::clap
