#include "core/engine.h"

#include <algorithm>
#include <optional>
#include <string>

#include "addon/addon.h"

namespace upstage::addon {
namespace {

class EngineObject : public Napi::ObjectWrap<EngineObject> {
 public:
  /// (sampleRateHz, layout, values, input layout = "stereo")
  explicit EngineObject(const Napi::CallbackInfo& call)
      : ObjectWrap(call),
        connection_(connectionOf(call)),
        engine_(std::in_place, call[0].As<Napi::Number>().DoubleValue(), connection_, takeValues(call[2]).latency(),
                values_) {
    throwFault(call.Env());
  }

  Napi::Value latencyFrames(const Napi::CallbackInfo& call) {
    return Napi::Number::New(call.Env(), static_cast<double>(engine(call.Env()).latencyFrames()));
  }

  /// (inputs, outputs)
  void process(const Napi::CallbackInfo& call) {
    const Channels inputs(call[0]);
    const Channels outputs(call[1]);
    if (inputs.samples.size() != connection_.input->channels ||
        outputs.samples.size() != connection_.output->channels || inputs.frames != outputs.frames) {
      throw Napi::RangeError::New(call.Env(), "the channels don't fit the engine");
    }
    Audio audio{.frames = inputs.frames};
    std::copy(inputs.samples.begin(), inputs.samples.end(), audio.inputs.begin());
    std::copy(outputs.samples.begin(), outputs.samples.end(), audio.outputs.begin());
    engine(call.Env()).process(audio, [](std::size_t /*frame*/) {});
    throwFault(call.Env());
  }

  /// (values), which take hold as the next block starts.
  void setValues(const Napi::CallbackInfo& call) { takeValues(call[0]); }

  /// Node doesn't know how much memory the engine holds, and would be in no hurry to collect it.
  void close(const Napi::CallbackInfo& /*call*/) { engine_.reset(); }

 private:
  Engine& engine(Napi::Env env) {
    if (!engine_) throw Napi::Error::New(env, "the engine is closed");
    return *engine_;
  }

  static const Connection& connectionOf(const Napi::CallbackInfo& call) {
    const std::string output = call[1].As<Napi::String>();
    const std::string input = call[3].IsUndefined() ? kStereo.name : call[3].As<Napi::String>().Utf8Value();
    for (const Connection& connection : kConnections) {
      if (input == connection.input->name && output == connection.output->name) return connection;
    }
    throw Napi::Error::New(call.Env(), "there is no upmix from " + input + " to " + output);
  }

  const ParameterValues& takeValues(const Napi::Value& array) {
    const auto values = elementsOf<double>(array, napi_float64_array);
    if (values.size() != kParameterCount) throw Napi::Error::New(array.Env(), "the native build is out of date");
    values_.setAll(values);
    return values_;
  }

  /// A plugin must play on, but a bounce that went dry would be a wrong file.
  void throwFault(Napi::Env env) const {
    if (const char* fault = engine_->fault()) throw Napi::Error::New(env, fault);
  }

  const Connection& connection_;
  ParameterValues values_;
  std::optional<Engine> engine_;
};

}  // namespace

Napi::Function defineEngine(Napi::Env env) {
  return EngineObject::DefineClass(env, "Engine",
                                   {EngineObject::InstanceAccessor<&EngineObject::latencyFrames>("latencyFrames"),
                                    EngineObject::InstanceMethod<&EngineObject::process>("process"),
                                    EngineObject::InstanceMethod<&EngineObject::setValues>("setValues"),
                                    EngineObject::InstanceMethod<&EngineObject::close>("close")});
}

}  // namespace upstage::addon
