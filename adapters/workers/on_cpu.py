"""Keeps PyTorch code that asks for a GPU on the CPU. A reproducer holds a copy of the function."""

from typing import Any


def keep_on_cpu() -> None:
    import torch

    def moved(value: Any) -> Any:
        is_gpu = isinstance(value, (str, torch.device)) and str(value).startswith("cuda")
        return "cpu" if is_gpu else value

    def call(_: Any, function: Any, types: Any, args: Any = (), kwargs: Any = None) -> Any:
        if function is torch.Tensor.cuda:
            return args[0]
        return function(*map(moved, args), **{k: moved(v) for k, v in (kwargs or {}).items()})

    type("OnCpu", (torch.overrides.TorchFunctionMode,), {"__torch_function__": call})().__enter__()
