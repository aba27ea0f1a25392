#include "vst3/automation.h"

#include <algorithm>
#include <cmath>

namespace upstage::vst3 {

using namespace Steinberg;
using namespace Steinberg::Vst;

std::span<const std::size_t> Automation::begin(IParameterChanges* changes, std::size_t frames) {
  // A call without audio sets what the next one starts from.
  start_ = frames > 0 ? end_ : end_ - 1;
  end_ += static_cast<std::int64_t>(frames);
  movingCount_ = 0;
  const int32 queues = changes != nullptr ? changes->getParameterCount() : 0;
  for (int32 i = 0; i < queues; ++i) {
    IParamValueQueue* queue = changes->getParameterData(i);
    const auto index = queue != nullptr ? findParameter(queue->getParameterId()) : std::nullopt;
    if (!index || queue->getPointCount() < 1) continue;
    Lane& lane = lanes_[*index];
    if (lane.queue == nullptr) moving_[movingCount_++] = *index;
    lane.queue = queue;
    lane.next = 0;
    // Ardour puts a call's last point on the first frame of the next.
    lane.from.frame = std::clamp(lane.from.frame, start_ - 1, start_);
    const Parameter& parameter = kParameters[*index];
    const double plain = values_.get(*index);
    if (fromNormalized(parameter, lane.from.normalized) != plain) lane.from.normalized = toNormalized(parameter, plain);
  }
  return {moving_.data(), movingCount_};
}

void Automation::applyUpTo(std::size_t frame) {
  const std::int64_t now = frame == SIZE_MAX ? INT64_MAX : start_ + static_cast<std::int64_t>(frame);
  for (std::size_t i = 0; i < movingCount_; ++i) {
    if (lanes_[moving_[i]].queue != nullptr) follow(moving_[i], now);
  }
}

void Automation::follow(std::size_t index, std::int64_t frame) {
  const Parameter& parameter = kParameters[index];
  Lane& lane = lanes_[index];
  std::optional<double> reached;
  const int32 count = lane.queue->getPointCount();
  for (; lane.next < count; ++lane.next) {
    int32 offset = 0;
    ParamValue normalized = 0;
    if (lane.queue->getPoint(lane.next, offset, normalized) != kResultOk || std::isnan(normalized)) continue;
    const Point to{start_ + offset, std::clamp(normalized, 0.0, 1.0)};
    if (to.frame > frame) {
      if (parameter.stepped() || to.normalized == lane.from.normalized) break;
      const double share =
          static_cast<double>(frame - lane.from.frame) / static_cast<double>(to.frame - lane.from.frame);
      reached = std::lerp(lane.from.normalized, to.normalized, share);
      break;
    }
    lane.from = to;
    reached = to.normalized;
  }
  if (lane.next >= count) lane.queue = nullptr;
  if (reached) values_.set(index, fromNormalized(parameter, *reached));
}

}  // namespace upstage::vst3
