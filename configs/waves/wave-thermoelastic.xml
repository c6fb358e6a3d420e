<?xml version="1.0" encoding="UTF-8"?>
<!-- A thermoelastic half-space whose surface is suddenly heated.
     Set `theory` to lord-shulman or classical, and `load` to stress. Scaled variables. -->
<wave format="1" model="thermoelastic" theory="$theory">
  <param name="theory" value="dual-phase-lag"/>
  <param name="load" value="temperature"/>
  <param name="flux-lag" value="0.2"/>
  <param name="gradient-lag" value="0.15"/>
  <medium coupling="0.05" flux-lag="$flux-lag" gradient-lag="$gradient-lag"/>
  <load step="$load"/>
  <probe x="0.3" t="0.6"/>
  <probe x="1" t="0.6"/>
</wave>
