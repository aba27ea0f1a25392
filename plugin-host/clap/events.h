#pragma once

#include "clap/abi.h"
#include "core/instance.h"

namespace upstage::clap {

inline Transport transportOf(const clap_event_transport& event) {
  const auto has = [&](std::uint32_t flag) { return (event.flags & flag) != 0; };
  const auto beats = [](clap_beattime time) { return static_cast<double>(time) / CLAP_BEATTIME_FACTOR; };
  const double seconds = static_cast<double>(event.song_pos_seconds) / CLAP_SECTIME_FACTOR;
  return {
      .playing = has(CLAP_TRANSPORT_IS_PLAYING),
      .seconds = has(CLAP_TRANSPORT_HAS_SECONDS_TIMELINE) ? std::optional(seconds) : std::nullopt,
      .looping = has(CLAP_TRANSPORT_IS_LOOP_ACTIVE),
      .beatsIntoLoop =
          has(CLAP_TRANSPORT_HAS_BEATS_TIMELINE) ? beats(event.song_pos_beats) - beats(event.loop_start_beats) : 0,
  };
}

/// Walks through a host's events, which come in order of time.
class EventReader {
 public:
  EventReader(const clap_input_events* events, Instance& instance)
      : events_(events), instance_(instance), count_(events != nullptr ? events->size(events) : 0) {}

  void applyUpTo(std::size_t frame) {
    for (; next_ < count_; ++next_) {
      const clap_event_header* header = events_->get(events_, next_);
      if (header == nullptr) continue;
      if (header->time > frame) return;
      if (header->space_id != CLAP_CORE_EVENT_SPACE_ID) continue;
      if (header->type == CLAP_EVENT_TRANSPORT) {
        instance_.follow(transportOf(*reinterpret_cast<const clap_event_transport*>(header)), header->time);
      } else if (header->type == CLAP_EVENT_PARAM_VALUE) {
        const auto* event = reinterpret_cast<const clap_event_param_value*>(header);
        if (const auto index = findParameter(event->param_id)) instance_.parameters.set(*index, event->value);
      }
    }
  }

 private:
  const clap_input_events* events_;
  Instance& instance_;
  std::uint32_t count_;
  std::uint32_t next_ = 0;
};

}  // namespace upstage::clap
