"""One design: the parts that every report which recommends a plant shows of it."""
