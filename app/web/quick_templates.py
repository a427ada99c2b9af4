"""Jinja, less three costs that every page would pay hundreds of times."""

from collections.abc import Callable, MutableMapping
from functools import cache, partial
from types import BuiltinFunctionType, FunctionType, MethodType
from typing import Any

from jinja2 import Environment, nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.runtime import Context, Macro
from markupsafe import Markup

from app.serving.routes import Addresses

_PLAIN = {FunctionType, MethodType, BuiltinFunctionType, partial, type(cache(str)), Addresses}


class _Context(Context):
    def call(self, called: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
        """Jinja probes all that is called, to learn whether it wants the context."""
        kind = type(called)
        if kind is Macro:
            arguments = (self.eval_ctx, *arguments)
        elif kind not in _PLAIN or hasattr(called, "jinja_pass_arg"):
            return super().call(called, *arguments, **options)
        if options:
            options.pop("_block_vars", None)
            options.pop("_loop_vars", None)
        return called(*arguments, **options)


class _CodeGenerator(CodeGenerator):
    """Jinja makes a `Markup` of each value that it prints, only to join it to the next."""

    def _output_child_pre(self, node: nodes.Expr, frame: Frame, finalize: Any) -> None:
        self.write("environment.as_html(")

    def _output_child_post(self, node: nodes.Expr, frame: Frame, finalize: Any) -> None:
        self.write(")")


class QuickEnvironment(Environment):
    """It always escapes. `as_html` gives what is printed for a value."""

    code_generator_class = _CodeGenerator
    context_class = _Context

    def __init__(self, as_html: Callable[[Any], str], **options: Any) -> None:
        super().__init__(autoescape=True, finalize=lambda x: Markup(as_html(x)), **options)
        self.as_html = as_html

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Jinja's chain of mappings is slow to copy, as each `import … with context` does."""
        return {**self.globals, **(d or {})}
