#pragma once

#include <pluginterfaces/vst/ivstparameterchanges.h>

#include <array>
#include <cstdint>
#include <span>

#include "core/parameters.h"

namespace upstage::vst3 {

/// Follows a host's automation. [audio thread]
///
/// Each point ends a straight line between normalized values. The first of a call starts on the frame before that
/// call, at the value that the parameter had. Choices and switches have nothing between their options, so they step.
class Automation {
 public:
  explicit Automation(ParameterValues& values) : values_(values) {}

  /// Takes the changes of a call of so many frames, and gives the parameters that have any.
  std::span<const std::size_t> begin(Steinberg::Vst::IParameterChanges* changes, std::size_t frames);
  /// Gives those parameters their values at this frame of the call. `SIZE_MAX` ends the call.
  void applyUpTo(std::size_t frame);

 private:
  struct Point {
    /// Counted from the first call.
    std::int64_t frame = -1;
    double normalized = 0;
  };

  struct Lane {
    /// Null when no points are left.
    Steinberg::Vst::IParamValueQueue* queue = nullptr;
    Steinberg::int32 next = 0;
    /// The last point that was passed. Its value outlasts the call, because the plain one is rounded.
    Point from;
  };

  void follow(std::size_t index, std::int64_t frame);

  ParameterValues& values_;
  std::array<Lane, kParameterCount> lanes_{};
  std::array<std::size_t, kParameterCount> moving_{};
  std::size_t movingCount_ = 0;
  std::int64_t start_ = 0;
  std::int64_t end_ = 0;
};

}  // namespace upstage::vst3
