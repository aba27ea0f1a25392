#pragma once

#include <array>
#include <atomic>

#include "vst3/own_parameters.h"

namespace upstage::vst3 {

/// The controller's normalized values. [any thread]
///
/// The host sets them at its own pace, so running audio follows the sample-stamped changes alone. But those may not
/// come while no audio runs. So the host's edit waits here until one does, and a saved state has it meanwhile.
class ShownValues {
 public:
  explicit ShownValues(ParameterValues& audio) : audio_(audio) { follow(); }

  double get(std::size_t index) const { return normalized_[index]; }
  double plain(std::size_t index) const { return fromNormalized(kParameters[index], normalized_[index]); }
  /// The newest plain value, whichever side has it.
  double newest(std::size_t index) const { return edits_[index] != Edit::none ? plain(index) : audio_.get(index); }

  /// Sets a value that the audio side already has, or has no use for.
  void set(std::size_t index, double normalized) {
    normalized_[index] = normalized;
    edits_[index] = Edit::none;
  }

  /// Sets a value that only the controller has been given, so it waits as an edit.
  void edit(std::size_t index, double normalized) {
    normalized_[index] = normalized;
    edits_[index] = Edit::waiting;
  }

  /// Around a call that changes the audio's value. An edit that is made between the two goes on waiting.
  void beginChange(std::size_t index) { advance(index, Edit::waiting, Edit::overtaken); }
  void endChange(std::size_t index) { advance(index, Edit::overtaken, Edit::none); }

  /// Gives the audio the edits that wait.
  void deliverEdits() {
    for (std::size_t index = 0; index < kParameterCount; ++index) {
      if (!advance(index, Edit::waiting, Edit::overtaken)) continue;
      audio_.set(index, plain(index));
      endChange(index);
    }
  }

  /// Shows the audio's values, but for the edits that wait.
  void follow() {
    for (std::size_t index = 0; index < kParameterCount; ++index) {
      if (edits_[index] != Edit::waiting) normalized_[index] = toNormalized(kParameters[index], audio_.get(index));
    }
  }

 private:
  enum class Edit { none, waiting, overtaken };

  bool advance(std::size_t index, Edit from, Edit to) { return edits_[index].compare_exchange_strong(from, to); }

  ParameterValues& audio_;
  std::array<std::atomic<double>, kListedCount> normalized_{};
  std::array<std::atomic<Edit>, kListedCount> edits_{};
};

}  // namespace upstage::vst3
