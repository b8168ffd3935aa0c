"""What compiled code needs of a CPU.

A run compiles for its own CPU. `motifsmith compile` keeps to a set of instructions that a whole class of CPUs has, so
that one build serves unlike nodes: x86-64-v3, which has AVX2, or else the least that the architecture allows.
"""

import numba
from llvmlite import binding

# Whether this is the release of numba with whose private parts our shortcuts have been tried.
TRIED = numba.version_info.short == (0, 68)

_X86_64_V3 = {
    *("64bit", "cmov", "cx8", "fxsr", "mmx", "sse", "sse2"),
    *("crc32", "cx16", "popcnt", "sahf", "sse3", "sse4.1", "sse4.2", "ssse3"),
    *("avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave"),
}


def cpu_features() -> str:
    """Those that kernels may use here, as LLVM lists them: "+avx2,-avx512f"."""
    if numba.config.CPU_FEATURES is not None:
        return str(numba.config.CPU_FEATURES)
    try:
        found = binding.get_host_cpu_features()
    except RuntimeError:
        return ""
    allowed = {name: has and (numba.config.ENABLE_AVX or not name.startswith("avx")) for name, has in found.items()}
    return ",".join("-+"[bool(has)] + name for name, has in sorted(allowed.items()))


def _enabled(features: str) -> set[str]:
    return {each[1:] for each in features.split(",") if each.startswith("+")}


def cpu_class(features: str) -> str:
    return "x86-64-v3" if _enabled(features) >= _X86_64_V3 else "generic"


def class_settings(features: str) -> dict[str, str]:
    """The environment in which numba compiles for the whole class of a CPU. It still tunes x86-64-v3 for this one."""
    if cpu_class(features) == "generic":
        return {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    names = (each[1:] for each in features.split(","))
    return {"NUMBA_CPU_FEATURES": ",".join("-+"[name in _X86_64_V3] + name for name in names)}


def serves_class(cpu_name: str, features: str) -> bool:
    """Whether code compiled with these settings runs on every CPU of its class. A name implies what is not listed."""
    return (cpu_name, features) == ("generic", "") or (_enabled(features) == _X86_64_V3 and "-avx512f" in features)
