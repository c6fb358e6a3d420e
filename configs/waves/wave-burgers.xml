<?xml version="1.0" encoding="UTF-8"?>
<!-- A sine steepens into a sawtooth under Burgers' equation. Scaled variables. -->
<wave format="1" model="longitudinal">
  <param name="reynolds" value="50"/>
  <param name="distance" value="3"/>
  <medium reynolds="$reynolds"/>
  <source shape="sine" amplitude="1"/>
  <run until="$distance"/>
  <probe x="0.2"/>
</wave>
