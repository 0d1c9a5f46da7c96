from window_fixtures import *  # noqa: F403
