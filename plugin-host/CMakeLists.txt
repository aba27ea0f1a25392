function(add_kernel_set name symbol)
  add_library(kernels_${name} OBJECT kernels/table.cpp)
  target_compile_definitions(kernels_${name} PRIVATE UPSTAGE_KERNEL_NAMESPACE=${name} UPSTAGE_KERNEL_SET=${symbol})
  # Left to itself, a compiler fuses a product and a sum in one loop or build, and not in the next.
  target_compile_options(kernels_${name} PRIVATE -O3 -ffp-contract=off ${ARGN})
  target_link_libraries(kernels_${name} PRIVATE upstage_options)
  target_sources(upstage_core PRIVATE $<TARGET_OBJECTS:kernels_${name}>)
endfunction()

find_package(nlohmann_json 3 REQUIRED)

# Everything but the script, which each binary links for itself.
add_library(upstage_core STATIC
  core/bus.cpp
  core/dry_delay.cpp
  core/engine.cpp
  core/engine_bank.cpp
  core/instance.cpp
  core/parameter_text.cpp
  core/parameters.cpp
  core/state.cpp
  core/strict_json.cpp
  editor/editor.cpp
  editor/preset_choice.cpp
  editor/preset_folder.cpp
  editor/protocol.cpp
  editor/session.cpp
  kernels/kernels.cpp
  script/kernel_calls.cpp
  script/processor.cpp
  script/runtime.cpp
  script/tape.cpp
  "${UPSTAGE_GENERATED_DIR}/page.cpp"
  ${UPSTAGE_PLATFORM_SOURCES})
target_link_libraries(upstage_core PUBLIC upstage_options PRIVATE quickjs nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
add_kernel_set(baseline kBaseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_kernel_set(avx2 kAvx2 -mavx2 -mfma)
endif()

add_library(upstage_script OBJECT "${UPSTAGE_GENERATED_DIR}/script.cpp")
target_link_libraries(upstage_script PRIVATE upstage_options)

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
target_link_libraries(clap_adapter PUBLIC upstage_core clap_headers)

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
target_link_libraries(vst3_adapter PUBLIC upstage_core vst3_headers)

add_helper(helper)

# Writes a bundle's moduleinfo.json and its .vstpreset files, from the same tables as tables.h.
function(add_vst3_resources name folder)
  file(GLOB generators "${PROJECT_SOURCE_DIR}/bundle/generators/*.ts")
  add_custom_command(OUTPUT "${folder}/moduleinfo.json" DEPENDS "${UPSTAGE_GENERATED_DIR}/tables.h" ${generators}
    COMMAND node --import tsx bundle/generators/vst3-resources.ts "${folder}" ${name} "${UPSTAGE_VST3_SDK_VERSION}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" VERBATIM)
  add_custom_target(${name}_vst3_resources ALL DEPENDS "${folder}/moduleinfo.json")
endfunction()

# Builds <folder>/<name>.clap and <folder>/<name>.vst3 around a script, each with the editor's helper beside its binary.
function(add_plugins name folder script)
  foreach(format clap vst3)
    add_library(${name}_${format} MODULE)
    target_link_libraries(${name}_${format} PRIVATE ${format}_adapter ${script})
    cmake_language(CALL package_${format} ${name}_${format} ${name} "${folder}")
    get_target_property(beside ${name}_${format} LIBRARY_OUTPUT_DIRECTORY)
    add_custom_command(OUTPUT "${beside}/upstage-editor" DEPENDS helper
      COMMAND "${CMAKE_COMMAND}" -E copy "$<TARGET_FILE:helper>" "${beside}/upstage-editor")
    add_custom_target(${name}_${format}_helper ALL DEPENDS "${beside}/upstage-editor")
  endforeach()
  add_vst3_resources(${name} "${folder}/${name}.vst3/Contents/Resources")
endfunction()

add_plugins(Upstage "${PROJECT_BINARY_DIR}" upstage_script)

# cmake-js supplies the Node headers. Plain CMake builds the plugins alone.
if(CMAKE_JS_INC)
  add_library(addon MODULE addon/addon.cpp addon/engine.cpp addon/kernel_sets.cpp addon/samples.cpp ${CMAKE_JS_SRC})
  target_include_directories(addon SYSTEM PRIVATE ${CMAKE_JS_INC})
  target_compile_definitions(addon PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS)
  target_link_libraries(addon PRIVATE upstage_core upstage_script ${CMAKE_JS_LIB})
  export_only(addon napi_register_module_v1 node_api_module_get_api_version_v1)
  set_target_properties(addon PROPERTIES
    PREFIX "" OUTPUT_NAME upstage SUFFIX .node LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endif()
