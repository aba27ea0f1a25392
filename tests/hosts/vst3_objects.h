// The objects that a VST3 host hands to a plugin.
#pragma once

#include <pluginterfaces/base/ibstream.h>
#include <pluginterfaces/vst/ivsteditcontroller.h>
#include <pluginterfaces/vst/ivstparameterchanges.h>

#include "driver.h"

using namespace Steinberg;
using namespace Steinberg::Vst;

/// The host owns these objects, so they count no references.
template <class Interface>
struct Owned : Interface {
  tresult queryInterface(const TUID /*wanted*/, void** /*object*/) override { return kNoInterface; }
  uint32 addRef() override { return 1; }
  uint32 release() override { return 1; }
};

struct Stream : Owned<IBStream> {
  explicit Stream(SlowStream& slow) : slow(slow) {}

  tresult read(void* to, int32 bytes, int32* count) override {
    *count = static_cast<int32>(slow.read(to, bytes));
    return *count > 0 ? kResultOk : kResultFalse;
  }
  tresult write(void* from, int32 bytes, int32* count) override {
    *count = static_cast<int32>(slow.write(from, bytes));
    return kResultOk;
  }
  tresult seek(int64 /*position*/, int32 /*mode*/, int64* /*result*/) override { return kNotImplemented; }
  tresult tell(int64* /*position*/) override { return kNotImplemented; }

  SlowStream& slow;
};

struct Queue final : Owned<IParamValueQueue> {
  ParamID getParameterId() override { return id; }
  int32 getPointCount() override { return static_cast<int32>(points.size()); }
  tresult getPoint(int32 index, int32& frame, ParamValue& value) override {
    std::tie(frame, value) = points.at(index);
    return kResultOk;
  }
  tresult addPoint(int32 frame, ParamValue value, int32& /*index*/) override {
    points.emplace_back(frame, value);
    return kResultOk;
  }

  ParamID id = 0;
  std::vector<std::pair<int32, ParamValue>> points;
};

struct Changes : Owned<IParameterChanges> {
  int32 getParameterCount() override { return static_cast<int32>(queues.size()); }
  IParamValueQueue* getParameterData(int32 index) override { return &queues.at(index); }
  IParamValueQueue* addParameterData(const ParamID& id, int32& /*index*/) override {
    for (Queue& queue : queues) {
      if (queue.id == id) return &queue;
    }
    queues.emplace_back().id = id;
    return &queues.back();
  }

  std::vector<Queue> queues;
};

struct Handler : Owned<IComponentHandler> {
  explicit Handler(Driver& driver) : driver(driver) {}

  tresult beginEdit(ParamID id) override { return take({"begin", id, 0}); }
  tresult performEdit(ParamID id, ParamValue value) override {
    return take({"change", id, controller->normalizedParamToPlain(id, value)});
  }
  tresult endEdit(ParamID id) override { return take({"end", id, 0}); }
  tresult restartComponent(int32 flags) override {
    if ((flags & kParamValuesChanged) != 0) driver.notice("values changed");
    if ((flags & kLatencyChanged) != 0) driver.notice("restart wanted");
    return kResultOk;
  }

  tresult take(const Edit& edit) {
    driver.edits.push_back(edit);
    return kResultOk;
  }

  Driver& driver;
  IEditController* controller = nullptr;
};
