function(add_kernel_set name symbol table)
  add_library(kernels_${name} OBJECT kernels/${table}.cpp)
  target_compile_definitions(kernels_${name} PRIVATE UPSTAGE_KERNEL_NAMESPACE=${name} UPSTAGE_KERNEL_SET=${symbol})
  # Left to itself, a compiler fuses a product and a sum in one loop or build, and not in the next.
  target_compile_options(kernels_${name} PRIVATE -O3 -ffp-contract=off ${ARGN})
  target_link_libraries(kernels_${name} PRIVATE upstage_options)
  target_sources(upstage_core PRIVATE $<TARGET_OBJECTS:kernels_${name}>)
endfunction()

# Everything but the editor, and the script, which each binary links for itself.
add_library(upstage_core STATIC
  core/bus.cpp
  core/dry_delay.cpp
  core/engine.cpp
  core/engine_bank.cpp
  core/instance.cpp
  core/parameter_text.cpp
  core/parameters.cpp
  core/state.cpp
  core/transport.cpp
  editor/preset_choice.cpp
  editor/protocol.cpp
  kernels/kernels.cpp
  platform/denormals.cpp
  script/kernel_calls.cpp
  script/processor.cpp
  script/runtime.cpp
  script/tape.cpp
  ${UPSTAGE_PLATFORM_SOURCES})
target_link_libraries(upstage_core PUBLIC upstage_options PRIVATE quickjs json_headers)
add_kernel_set(baseline kBaseline table)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_kernel_set(avx2 kAvx2 table -mavx2 -mfma)
  add_kernel_set(avx512 kAvx512 wide_table -mavx512f -mfma)
endif()

add_library(upstage_script OBJECT "${UPSTAGE_GENERATED_DIR}/script.cpp")
target_link_libraries(upstage_script PRIVATE upstage_options)

if(CMAKE_JS_INC OR UPSTAGE_ADDON)
  add_library(addon MODULE
    addon/addon.cpp addon/engine.cpp addon/integers.cpp addon/kernel_sets.cpp addon/samples.cpp)
  set(modules "${PROJECT_SOURCE_DIR}/node_modules")
  target_include_directories(addon SYSTEM PRIVATE "${modules}/node-api-headers/include" "${modules}/node-addon-api")
  target_compile_definitions(addon PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS)
  target_link_libraries(addon PRIVATE upstage_core upstage_script)
  set_target_properties(addon PROPERTIES
    PREFIX "" OUTPUT_NAME upstage SUFFIX .node LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
  package_addon(addon)
endif()

if(NOT UPSTAGE_PLUGINS)
  return()
endif()

add_library(upstage_editor STATIC
  editor/editor.cpp
  editor/preset_folder.cpp
  editor/session.cpp
  "${UPSTAGE_GENERATED_DIR}/page.cpp")
target_link_libraries(upstage_editor PUBLIC upstage_core)
add_web_view(upstage_editor)

add_library(clap_adapter OBJECT
  clap/entry.cpp
  clap/ext/audio_ports.cpp
  clap/ext/audio_ports_config.cpp
  clap/ext/configurable_audio_ports.cpp
  clap/ext/gui.cpp
  clap/ext/latency.cpp
  clap/ext/params.cpp
  clap/ext/preset_load.cpp
  clap/ext/render.cpp
  clap/ext/state.cpp
  clap/ext/surround.cpp
  clap/ext/tail.cpp
  clap/gui.cpp
  clap/plugin.cpp
  clap/preset_discovery.cpp)
target_link_libraries(clap_adapter PUBLIC upstage_editor clap_headers)

add_library(vst3_adapter OBJECT
  vst3/automation.cpp
  vst3/buses.cpp
  vst3/component.cpp
  vst3/controller.cpp
  vst3/factory.cpp
  vst3/host_context.cpp
  vst3/notices.cpp
  vst3/processor.cpp
  vst3/timer.cpp
  vst3/units.cpp
  vst3/view.cpp
  ${UPSTAGE_PLATFORM_VST3_SOURCES})
target_link_libraries(vst3_adapter PUBLIC upstage_editor vst3_headers)

# Writes a bundle's moduleinfo.json and its .vstpreset files, from the same tables as tables.h.
function(add_vst3_resources name folder)
  file(GLOB generators "${PROJECT_SOURCE_DIR}/bundle/generators/*.ts")
  add_custom_command(OUTPUT "${folder}/moduleinfo.json" DEPENDS "${UPSTAGE_GENERATED_DIR}/tables.h" ${generators}
    COMMAND node --import tsx bundle/generators/vst3-resources.ts "${folder}" ${name} "${UPSTAGE_VST3_SDK_VERSION}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" VERBATIM)
  add_custom_target(${name}_vst3_resources ALL DEPENDS "${folder}/moduleinfo.json")
endfunction()

# Builds <folder>/<name>.clap and <folder>/<name>.vst3 around a script.
function(add_plugins name folder script)
  foreach(format clap vst3)
    add_library(${name}_${format} MODULE)
    target_link_libraries(${name}_${format} PRIVATE ${format}_adapter ${script})
    cmake_language(CALL package_${format} ${name}_${format} ${name} "${folder}")
  endforeach()
  add_vst3_resources(${name} "${folder}/${name}.vst3/Contents/Resources")
endfunction()

add_plugins(Upstage "${PROJECT_BINARY_DIR}" upstage_script)

if(UPSTAGE_SELF_TEST)
  add_subdirectory(self-test)
endif()
