#include "core/engine.h"

#include <algorithm>
#include <string>

#include "addon/addon.h"

namespace upstage::addon {
namespace {

class EngineObject : public Napi::ObjectWrap<EngineObject> {
 public:
  /// (sampleRateHz, layout, values)
  explicit EngineObject(const Napi::CallbackInfo& call)
      : ObjectWrap(call),
        layout_(layoutNamed(call[1])),
        engine_(call[0].As<Napi::Number>().DoubleValue(), layout_, kInputChannels, values_) {
    const auto values = elementsOf<double>(call[2], napi_float64_array);
    if (values.size() != kParameterCount) throw Napi::Error::New(call.Env(), "the native build is out of date");
    values_.setAll(values);
    throwFault(call.Env());
  }

  Napi::Value latencyFrames(const Napi::CallbackInfo& call) {
    return Napi::Number::New(call.Env(), static_cast<double>(engine_.latencyFrames()));
  }

  /// (inputs, outputs)
  void process(const Napi::CallbackInfo& call) {
    const Channels inputs(call[0]);
    const Channels outputs(call[1]);
    if (inputs.samples.size() != kInputChannels || outputs.samples.size() != layout_.channels ||
        inputs.frames != outputs.frames) {
      throw Napi::RangeError::New(call.Env(), "the channels don't fit the engine");
    }
    Audio audio{.frames = inputs.frames};
    std::copy(inputs.samples.begin(), inputs.samples.end(), audio.inputs.begin());
    std::copy(outputs.samples.begin(), outputs.samples.end(), audio.outputs.begin());
    engine_.process(audio, [](std::size_t /*frame*/) {});
    throwFault(call.Env());
  }

 private:
  static constexpr std::size_t kInputChannels = 2;

  static const Layout& layoutNamed(const Napi::Value& value) {
    const std::string name = value.As<Napi::String>();
    for (const Layout& layout : kLayouts) {
      if (name == layout.name) return layout;
    }
    throw Napi::Error::New(value.Env(), "unknown layout " + name);
  }

  /// A plugin must play on, but a bounce that went dry would be a wrong file.
  void throwFault(Napi::Env env) const {
    if (const char* fault = engine_.fault()) throw Napi::Error::New(env, fault);
  }

  const Layout& layout_;
  ParameterValues values_;
  Engine engine_;
};

}  // namespace

Napi::Function defineEngine(Napi::Env env) {
  return EngineObject::DefineClass(env, "Engine",
                                   {EngineObject::InstanceAccessor<&EngineObject::latencyFrames>("latencyFrames"),
                                    EngineObject::InstanceMethod<&EngineObject::process>("process")});
}

}  // namespace upstage::addon
