<?xml version="1.0" encoding="UTF-8"?>
<!-- A round Gaussian beam diffracts while it makes harmonics. Scaled variables. -->
<wave format="1" model="longitudinal">
  <param name="reynolds" value="10"/>
  <param name="diffraction" value="0.25"/>
  <param name="amplitude" value="1"/>
  <medium reynolds="$reynolds" diffraction="$diffraction"/>
  <source shape="sine" amplitude="$amplitude"/>
  <run until="1"/>
</wave>
