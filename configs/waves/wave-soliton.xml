<?xml version="1.0" encoding="UTF-8"?>
<!-- A soliton of the Korteweg-de Vries equation keeps its shape.
     Its amplitude is -12 dispersion / width^2; three times that splits in two. -->
<wave format="1" model="longitudinal">
  <param name="amplitude" value="-0.6"/>
  <param name="distance" value="2"/>
  <medium dispersion="0.05"/>
  <source shape="soliton" amplitude="$amplitude" width="1"/>
  <run until="$distance"/>
  <probe x="1"/>
</wave>
