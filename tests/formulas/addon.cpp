// The kernels alone, for language.test.ts.

#include "addon/kernel_sets.cpp"

static Napi::Object initialise(Napi::Env env, Napi::Object /*exports*/) {
  return upstage::addon::defineKernelSets(env);
}

NODE_API_MODULE(language, initialise)
