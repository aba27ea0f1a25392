#pragma once

#include <bitset>

#include "clap/abi.h"
#include "core/parameters.h"
#include "core/queue.h"

namespace upstage::clap {

/// Queues the editor's gestures for the host, which takes them only in `process` and `flush`.
class Edits {
 public:
  /// [main thread] If the host leaves the queue to fill, gestures are dropped whole. One that has begun always ends.
  void begin(std::size_t index) {
    begun_[index] = hasRoom() && queue_.push({CLAP_EVENT_PARAM_GESTURE_BEGIN, index, 0});
  }
  bool change(std::size_t index, double value) {
    return begun_[index] && hasRoom() && queue_.push({CLAP_EVENT_PARAM_VALUE, index, value});
  }
  void end(std::size_t index) {
    if (begun_[index]) queue_.push({CLAP_EVENT_PARAM_GESTURE_END, index, 0});
  }

  /// [audio thread if active, else main thread] What the host has no room for waits for the next call.
  void deliver(const clap_output_events* out) {
    while (out != nullptr && queue_.front() != nullptr && push(*out, *queue_.front())) queue_.pop();
  }

 private:
  struct Edit {
    std::uint16_t type;
    std::size_t index;
    double value;
  };

  bool hasRoom() const { return queue_.room() > kParameterCount; }

  static bool push(const clap_output_events& out, const Edit& edit) {
    const clap_id id = kParameters[edit.index].hostId;
    const auto header = [&](std::uint32_t size) {
      return clap_event_header{size, 0, CLAP_CORE_EVENT_SPACE_ID, edit.type, CLAP_EVENT_IS_LIVE};
    };
    const clap_event_param_value change{header(sizeof change), id, nullptr, -1, -1, -1, -1, edit.value};
    const clap_event_param_gesture gesture{header(sizeof gesture), id};
    return out.try_push(&out, edit.type == CLAP_EVENT_PARAM_VALUE ? &change.header : &gesture.header);
  }

  Queue<Edit, 2048> queue_;
  std::bitset<kParameterCount> begun_;
};

}  // namespace upstage::clap
