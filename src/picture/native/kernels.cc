// The busiest kernels again, for wider vectors than WebAssembly has. Each takes the arguments of
// its namesake in ../kernels/, works in the same memory, and gives the same samples.
#include <node_api.h>
#include <sys/mman.h>

#include <type_traits>
#include <utility>

#include "enlarge.h"
#include "resample.h"
#include "rgb-words.h"
#include "v210.h"

namespace {

// A pointer comes as an address within the memory.
template <class T> T argument(napi_env env, napi_value value, Byte *memory) {
  uint32_t number = 0;
  napi_get_value_uint32(env, value, &number);
  if constexpr (std::is_pointer_v<T>) return (T)(memory + number);
  else return number;
}

template <class... Arguments, size_t... i>
void call(void (*kernel)(Arguments...), napi_env env, napi_callback_info info,
          std::index_sequence<i...>) {
  size_t count = sizeof...(i);
  napi_value values[sizeof...(i)];
  void *memory;
  napi_get_cb_info(env, info, &count, values, nullptr, &memory);
  kernel(argument<Arguments>(env, values[i], (Byte *)memory)...);
}

template <class... Arguments> constexpr auto placesOf(void (*)(Arguments...)) {
  return std::index_sequence_for<Arguments...>();
}

template <auto kernel> napi_value run(napi_env env, napi_callback_info info) {
  call(kernel, env, info, placesOf(kernel));
  endStream();
  return nullptr;
}

// Takes a view from the start of a shared memory, which never moves.
void *memoryOf(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value view;
  void *memory = nullptr;
  napi_get_cb_info(env, info, &count, &view, nullptr, nullptr);
  napi_get_typedarray_info(env, view, nullptr, nullptr, &memory, nullptr, nullptr);
  return memory;
}

// The addresses that the memory may grow into are its own from the start.
napi_value preferHugePages(napi_env env, napi_callback_info info) {
  madvise(memoryOf(env, info), 1UL << 32, MADV_HUGEPAGE);
  return nullptr;
}

napi_value kernelsIn(napi_env env, napi_callback_info info) {
  void *memory = memoryOf(env, info);
  napi_value kernels;
#define KERNEL(name) {#name, nullptr, run<name>, nullptr, nullptr, nullptr, napi_enumerable, memory}
  const napi_property_descriptor all[] = {
      KERNEL(acrossNear),  KERNEL(bandEnlarged),     KERNEL(bandFrom420),
      KERNEL(bandFrom422), KERNEL(bandFromRgbWords), KERNEL(downSix),
      KERNEL(packV210),    KERNEL(rgbWordsTo422),    KERNEL(widen),
  };
  napi_create_object(env, &kernels);
  napi_define_properties(env, kernels, std::extent_v<decltype(all)>, all);
  return kernels;
}

} // namespace

// On a processor that cannot run the kernels, the module exports nothing.
extern "C" __attribute__((visibility("default"))) ANY_PROCESSOR napi_value
napi_register_module_v1(napi_env env, napi_value exports) {
  if (!PROCESSOR_SUITS) return exports;
  napi_value value;
  napi_create_string_utf8(env, INSTRUCTIONS, NAPI_AUTO_LENGTH, &value);
  napi_set_named_property(env, exports, "instructions", value);
  napi_create_function(env, "kernelsIn", NAPI_AUTO_LENGTH, kernelsIn, nullptr, &value);
  napi_set_named_property(env, exports, "kernelsIn", value);
  napi_create_function(env, "preferHugePages", NAPI_AUTO_LENGTH, preferHugePages, nullptr, &value);
  napi_set_named_property(env, exports, "preferHugePages", value);
  return exports;
}
