#pragma once

#include <map>

#include "vst3_objects.h"

/// Sends a change of value as VST3 spells a jump: after a point with the old value, on the frame before.
class Jumps {
 public:
  void add(IParamValueQueue& queue, int32 frame, ParamValue value, IEditController& controller) {
    const ParamID id = queue.getParameterId();
    const auto sent = sent_.try_emplace(id, controller.getParamNormalized(id)).first;
    int32 unused = 0;
    int32 lastFrame = -1;
    if (queue.getPointCount() > 0) queue.getPoint(queue.getPointCount() - 1, lastFrame, sent->second);
    if (lastFrame < frame - 1) queue.addPoint(frame - 1, sent->second, unused);
    queue.addPoint(frame, value, unused);
    sent->second = value;
  }

  /// The controller has newer values.
  void forget() { sent_.clear(); }

 private:
  std::map<ParamID, ParamValue> sent_;
};
