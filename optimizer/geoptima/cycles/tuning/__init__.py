"""The search for a cycle's best settings. It knows a cycle and its conditions, and nothing of sites or projects."""
