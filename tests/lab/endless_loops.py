"""Functions that never return and that swallow exceptions, each in a different way."""

import contextlib


def work():
    return sum(number * number for number in range(100))


def bare_except(instance):
    while True:
        try:  # noqa: SIM105
            work()
        except:  # noqa: E722
            pass


def continue_in_handler(instance):
    while True:
        try:
            while True:
                work()
        except BaseException:
            continue


def nested_handlers(instance):
    while True:
        try:
            while True:
                try:
                    bare_except(instance)
                except BaseException:
                    work()
        except BaseException:
            work()


def suppressing_context(instance):
    while True:
        with contextlib.suppress(BaseException):
            while True:
                work()


def restart_in_handler(instance):
    try:
        while True:
            work()
    except BaseException:
        restart_in_handler(instance)


def loop_in_handler(instance):
    try:
        while True:
            work()
    except BaseException:
        bare_except(instance)


def converts_the_exception(instance):
    while True:
        with contextlib.suppress(ValueError):
            try:
                while True:
                    work()
            except BaseException as error:
                raise ValueError from error


def swallows_in_a_generator(instance):
    def attempts():
        while True:
            try:
                for _ in range(1000):
                    work()
            except BaseException:
                work()
            yield

    for _ in attempts():
        pass


def always_fails_inside_try(instance):
    while True:
        try:
            return instance.no_such_attribute
        except BaseException:
            work()


LOOPS = [
    bare_except,
    continue_in_handler,
    nested_handlers,
    suppressing_context,
    restart_in_handler,
    loop_in_handler,
    converts_the_exception,
    swallows_in_a_generator,
    always_fails_inside_try,
]
