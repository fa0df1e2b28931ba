CREATE EXTENSION pg_trgm;
SELECT show_trgm('Cat, ox');
--| show_trgm:1009
--| {"  c","  o"," ca"," ox","at ",cat,"ox "}
SELECT t, similarity('garden', t), word_similarity('garden', t), strict_word_similarity('garden', t), t % 'garden' AS near
FROM (VALUES ('warden'), ('the old gardens'), ('')) AS v(t) ORDER BY t <-> 'garden';
--| t:text | similarity:float4 | word_similarity:float4 | strict_word_similarity:float4 | near:bool
--| warden | 0.4 | 0.5714286 | 0.4 | t
--| the old gardens | 0.3529412 | 0.85714287 | 0.6666667 | t
--|  | 0 | 0 | 0 | f
SET pg_trgm.similarity_threshold = 0.9;
SELECT 'warden' % 'garden' AS near;
--| near:bool
--| f
